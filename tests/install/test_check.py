"""indium-run --check, where things work and where they do not."""
import os
import shutil
import subprocess
import time
import unittest

from harness import INDIUM_RUN, PARTS, Case, needs, run

ROUTES = ["glvnd", "dri"] if "dri" in PARTS else ["glvnd"]
DRAWS = r" +Indium \(.*\), OpenGL \d\.\d, GLSL \d\.\d0"


class Check(Case):
    def check(self, *arguments, **options):
        return self.output(INDIUM_RUN, "--check", *arguments, **options)

    def start(self, *command, **options):
        if not shutil.which(command[0]):
            self.skipTest(f"needs {command[0]}")
        server = subprocess.Popen(command, stderr=subprocess.DEVNULL, text=True, **options)
        self.addCleanup(server.communicate)
        self.addCleanup(server.terminate)
        return server

    def test_every_way_is_listed(self):
        report = run(INDIUM_RUN, "--check").stdout
        for way in ("EGL", "EGL-X11", "EGL-Wayland", "EGL-KMS", "GLX"):
            self.assertRegex(report, f"\n{way} +glvnd .*\n{way} +dri ")
        self.assertRegex(report, "\nOSMesa +glvnd ")

    def test_headless(self):
        report = self.check("egl", INDIUM_ISA="baseline", INDIUM_THREADS=3)
        for route in ROUTES:
            self.assertRegex(report, rf"EGL +{route}{DRAWS}, OpenGL ES \d\.\d\n")
        self.assertRegex(report, "ISA +baseline\nThreads +3\n")
        self.assertRegex(report, "JIT +works" if "llvm" in PARTS else "JIT +none")
        self.assertNotIn(" dri ", self.check("--via", "glvnd", "EGL"))

    @needs("llvm")
    def test_settings_are_reported(self):
        report = self.check("EGL", INDIUM_ENGINE="interp", INDIUM_ISA="sse")
        self.assertRegex(report, "JIT +off, because INDIUM_ENGINE")
        self.assertIn("INDIUM_ISA=sse is not understood", report)

    @needs("glx")
    def test_x11(self):
        server = self.start("Xvfb", "-displayfd", "1", "-screen", "0", "64x64x24", "-nolisten",
                            "tcp", "-noreset", stdout=subprocess.PIPE)
        report = self.check("GLX", "EGL-X11", DISPLAY=":" + server.stdout.readline().strip())
        for route in ROUTES:
            self.assertRegex(report, f"GLX +{route}{DRAWS}")
            self.assertRegex(report, f"EGL-X11 +{route}{DRAWS}")

    @needs("wayland")
    def test_wayland(self):
        server = self.start("weston", "--backend=headless-backend.so", "--shell=kiosk-shell.so",
                            "--no-config", "--socket=test",
                            env={"PATH": os.environ["PATH"], "XDG_RUNTIME_DIR": str(self.folder)})
        while not (self.folder / "test").exists():
            self.assertIsNone(server.poll())
            time.sleep(0.02)
        report = self.check("EGL-Wayland", WAYLAND_DISPLAY=self.folder / "test")
        for route in ROUTES:
            self.assertRegex(report, f"EGL-Wayland +{route}{DRAWS}")

    @needs("glx", "wayland")
    def test_absent_servers_are_named(self):
        for way, variable, value in [("GLX", "DISPLAY", "none"), ("EGL-X11", "DISPLAY", "none"),
                                     ("EGL-Wayland", "WAYLAND_DISPLAY", self.folder / "none")]:
            self.assertIn(f"not tried: {variable} is not set", self.check(way, status=1))
            self.assertRegex(self.check(way, "EGL", status=1, **{variable: value}),
                             f"failed: .* does not answer; .* unset {variable}")

    def test_broken_loader_is_named_with_its_package(self):
        (self.folder / "libEGL.so.1").write_text("not a library")
        self.assertRegex(self.check("EGL", status=1, LD_LIBRARY_PATH=self.folder),
                         "failed: .*libEGL.so.1.*; install libegl1")

    def test_overrides_in_force_are_shown(self):
        report = self.check("EGL", MESA_GLSL_VERSION_OVERRIDE=330, MESA_GL_VERSION_OVERRIDE="x",
                            LP_NUM_THREADS=5)
        self.assertRegex(report, "Override +MESA_GLSL_VERSION_OVERRIDE=330\n")
        self.assertNotRegex(report, "Override +MESA_GL_")
        self.assertRegex(report, "Threads +5\n")
        report = self.check("EGL", LP_NUM_THREADS=5, INDIUM_THREADS=3)
        self.assertRegex(report, "Threads +3\n")
        self.assertNotIn("Override", report)

    def test_crash_is_reported(self):
        self.make_library("libEGL.so.1", """
            #include <signal.h>
            __attribute__((constructor)) static void crash(void) { raise(SIGKILL); }""")
        self.assertIn("failed: Killed", self.check("EGL", status=1, LD_LIBRARY_PATH=self.folder))

    def test_another_driver_is_a_failure(self):
        report = self.output(INDIUM_RUN, "--probe", "EGL", status=1, LIBGL_ALWAYS_SOFTWARE=1,
                             MESA_SHADER_CACHE_DISABLE="true")
        self.assertRegex(report, "failed: (the loader chose|libEGL has no driver)")


unittest.main()
