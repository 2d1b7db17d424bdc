"""indium-run as a launcher, from the build folder."""
import shutil
import unittest

from harness import BUILD, INDIUM_RUN, PARTS, Case, needs


class Launcher(Case):
    def test_program_keeps_its_arguments_and_status(self):
        said = self.output(INDIUM_RUN, "sh", "-c", 'echo "$1"; exit 7', "sh", "--via", status=7)
        self.assertEqual(said, "--via\n")

    def test_mistakes_are_named(self):
        for arguments, status, text in [
                (["--via", "x", "true"], 125, "glvnd or dri"), (["--via"], 125, "glvnd or dri"),
                ([], 125, "usage"), (["--env", "true"], 125, "usage"), (["--probe"], 125, "usage"),
                (["--check", "Vulkan"], 125, "EGL-Wayland"), (["--wat"], 125, "--wat"),
                (["no-such-program"], 127, "no-such-program"), ([self.folder], 126, "denied")]:
            self.assertIn(text, self.output(INDIUM_RUN, *arguments, status=status))

    def test_missing_libraries_are_named(self):
        alone = shutil.copy(INDIUM_RUN, self.folder)
        self.assertIn("libindium.so.0", self.output(alone, "true", status=125))
        self.assertRegex(self.output(alone, "--check", "EGL", status=1), r"failed:\s.*libindium.so")

    def test_search_path_is_kept(self):
        said = self.output(INDIUM_RUN, "printenv", "LD_LIBRARY_PATH", LD_LIBRARY_PATH=self.folder)
        self.assertTrue(said.endswith(f":{self.folder}\n"), said)

    def test_printed_variables_choose_indium(self):
        variables = dict(line.split("=", 1)
                         for line in self.output(INDIUM_RUN, "--env").splitlines())
        self.assertRegex(self.output(INDIUM_RUN, "--probe", "EGL", **variables), "^Indium")

    @needs("dri")
    def test_newer_mesa_is_named_with_the_route_that_works(self):
        """From 23.0 Mesa's loaders ask for DRI_Mesa, and from 24.2 they ignore the variable."""
        for strings in ("LIBGL_DRIVERS_PATH DRI_Mesa", "libgallium"):
            self.make_library("libEGL_mesa.so.0", f'const char strings[] = "{strings}";')
            mesa = {"LD_LIBRARY_PATH": self.folder}
            self.assertRegex(self.output(INDIUM_RUN, "--via", "dri", "true", status=125, **mesa),
                             "Mesa is 23.0 or later.*--via glvnd")
            self.assertRegex(self.output(INDIUM_RUN, "--check", "EGL", **mesa),
                             "glvnd +Indium.*\n.*dri +not tried: .*23.0 or later")

    def test_32_bit_child_is_left_the_systems_drivers(self):
        (self.folder / "dri").mkdir()
        for name in ("libEGL.so.1", "dri/swrast_dri.so"):
            (self.folder / name).write_bytes(b"\x7fELF\x01".ljust(128, b"\0"))
        (self.folder / "50_other.json").write_text("{}")
        system = {"LD_LIBRARY_PATH": self.folder, "__EGL_VENDOR_LIBRARY_DIRS": self.folder}
        self.assertIn(f"egl_indium.json:{self.folder}/50_other.json\n",
                      self.output(INDIUM_RUN, "--env", **system))
        if "dri" in PARTS:
            self.assertIn(f"/src/dri:{self.folder}/dri\n",
                          self.output(INDIUM_RUN, "--via", "dri", "--env", **system))

    def test_file_size_limit_raises_no_signal(self):
        said = self.output(INDIUM_RUN, "sh", "-c", 'ulimit -f 0; exec "$0" --probe EGL', INDIUM_RUN,
                           INDIUM_ENGINE="jit", INDIUM_CACHE=1, XDG_CACHE_HOME=self.folder,
                           INDIUM_CAPTURE=self.folder)
        self.assertRegex(said, "(?m)^Indium")

    def test_demo_writes_a_png(self):
        picture = self.folder / "demo.png"
        self.assertIn("Indium", self.output(INDIUM_RUN, BUILD / "src/tools/indium-demo", picture))
        self.assertEqual(picture.read_bytes()[:4], b"\x89PNG")
        self.assertGreater(picture.stat().st_size, 100_000)


unittest.main()
