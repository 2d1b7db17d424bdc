"""What `meson install` gives, after it has been moved to another place."""
import re
import shutil
import tempfile
import unittest
from pathlib import Path

from harness import BUILD, Case, needs, run

PLUGIN = "libindium-llvm.so"
C_LIBRARY = r"libc|libm|libdl|libpthread|ld-linux.*|libasan|libubsan"


class Installation(Case):
    @classmethod
    def setUpClass(cls):
        home = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, home)
        done = run("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", home)
        assert done.returncode == 0, done.stdout + done.stderr
        cls.prefix = next(home.rglob("bin/indium-run")).parents[1].rename(home / "moved")
        cls.drivers = next(cls.prefix.rglob("libindium.so.0")).parent

    def check(self, **variables):
        return self.output(self.prefix / "bin/indium-run", "--check", "EGL", **variables)

    def pkg_config(self, *arguments):
        return self.output("pkg-config", *arguments,
                           PKG_CONFIG_PATH=self.drivers.parent / "pkgconfig").split()

    def assert_needs_only(self, library, allowed):
        dynamic = self.output("readelf", "-d", self.drivers / library)
        needed = re.findall(r"\(NEEDED\).*\[(.*)\.so", dynamic)
        self.assertIn("libc", needed)
        for name in needed:
            self.assertRegex(name, f"^({C_LIBRARY}|{allowed})$", library)

    def symbols(self, which):
        return self.output("nm", "-D", "--format=just-symbols", which,
                           self.drivers / PLUGIN).split()

    def test_draws_from_a_folder_with_a_space(self):
        spaced = self.prefix.rename(self.prefix.with_name("moved here"))
        self.addCleanup(spaced.rename, self.prefix)
        link = self.folder / "indium-run"
        link.symlink_to(spaced / "bin/indium-run")
        self.assertRegex(self.output(link, "--check", "EGL"), "EGL +glvnd +Indium")
        loaded = self.output(link, link, "--probe", "EGL", LD_DEBUG="libs", INDIUM_ENGINE="jit")
        self.assertIn(f"calling init: {spaced}", loaded)
        self.assertNotIn(str(BUILD), loaded)

    def test_displaces_nothing(self):
        for path in self.prefix.rglob("*"):
            self.assertTrue(path.is_dir() or "indium" in str(path.relative_to(self.prefix)), path)
        self.assertEqual(list(self.drivers.parent.glob("*.so*")), [])
        self.assertFalse((self.prefix / "share/glvnd").exists())

    def test_each_tool_has_a_man_page_with_its_options(self):
        for tool in (self.prefix / "bin").iterdir():
            page = (self.prefix / f"share/man/man1/{tool.name}.1").read_text().replace("\\-", "-")
            for option in re.findall(r"--[a-z][a-z-]*", run(tool, "--help").stdout):
                self.assertTrue(option in page or option == "--help", f"{tool.name} {option}")

    def test_man_page_has_every_setting(self):
        page = (self.prefix / "share/man/man1/indium-run.1").read_text()
        settings = re.findall(r"^ +(INDIUM_\w+|[a-z]+)  ", self.check(INDIUM_DEBUG="help"), re.M)
        self.assertIn("INDIUM_THREADS", settings)
        for name in settings:
            self.assertRegex(page, rf"(?m)^\.B {name}$")

    def test_pkg_config_finds_the_drivers(self):
        [vendor_file] = self.pkg_config("--variable=egl_vendor_file", "indium")
        self.assertEqual(Path(vendor_file).resolve(), self.drivers.resolve() / "egl_indium.json")

    @needs("osmesa")
    def test_osmesa_program_builds_and_runs_by_itself(self):
        program = self.folder / "program"
        self.output("cc", Path(__file__).with_name("osmesa_triangle.c"), "-o", program,
                    *self.pkg_config("--cflags", "--libs", "indium-osmesa"))
        self.assertRegex(self.output(program), "^Indium")

    @needs("osmesa")
    def test_headless_libraries_need_no_window_system_and_no_cxx(self):
        self.assert_needs_only("libindium.so.0", "libz")
        for library in ("libEGL_indium.so.0", "libOSMesa.so.8"):
            self.assert_needs_only(library, "libindium")
        self.assert_needs_only(self.prefix / "bin/indium-run", "libc")

    @needs("llvm")
    def test_missing_plugin_is_named(self):
        hidden = (self.drivers / PLUGIN).rename(self.drivers / "hidden")
        self.addCleanup(hidden.rename, self.drivers / PLUGIN)
        self.assertRegex(self.check(), f"JIT +unusable.*{PLUGIN}")

    @needs("static-llvm")
    def test_static_llvm_is_hidden(self):
        self.assertEqual(self.symbols("--defined-only"), ["indium_compiler_plugin"])
        for name in self.symbols("--undefined-only"):
            self.assertNotRegex(name, "^(_Z|LLVM|_Unwind|__gxx)|GLIBCXX|CXXABI")
        self.assert_needs_only(PLUGIN, "libz|libzstd|libtinfo")

    @needs("static-llvm")
    def test_static_llvm_ignores_the_programs_own(self):
        """These stand for another LLVM and another libstdc++ (_Znwm is operator new)."""
        other = self.make_library("libstdc++.so.6", """
            #include <stdlib.h>
            void LLVMContextCreate(void) { abort(); }
            void _Znwm(void) { abort(); }""")
        report = self.output(self.prefix / "bin/indium-run", "--via", "glvnd", "--check", "EGL",
                             LD_PRELOAD=other, LD_LIBRARY_PATH=self.folder)
        self.assertRegex(report, "JIT +works .*static")


unittest.main()
