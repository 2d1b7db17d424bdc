"""glmark2 on a headless weston. scripts/test-wayland runs this, with the build folder."""
import contextlib
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PIL import Image

BUILD = Path(sys.argv[1])
PICTURES = BUILD / "wayland"
# The effect2d scene, with its default kernel, shows this picture as it is.
EXPECTED = Image.open("/usr/share/glmark2/textures/effect-2d.png").convert("RGB")
PATIENCE = 120


@contextlib.contextmanager
def running(command, **options):
    with subprocess.Popen(command, text=True, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.2)


def screenshot(path):
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["weston-screenshooter"], cwd=folder, check=True, timeout=PATIENCE)
        picture = Image.open(next(Path(folder).iterdir())).convert("RGB")
    picture.save(path)
    return picture


def renderer_in(output):
    found = re.search(r"GL_RENDERER: +(Indium.*)", output)
    assert found, f"the renderer is not Indium:\n{output}"
    return found[1]


def glmark2(route, program, *options):
    return [BUILD / "indium-run", "--via", route, program, *options]


def shows_picture(route, program):
    def is_shown():
        return screenshot(PICTURES / f"{program}-{route}.png").tobytes() == EXPECTED.tobytes()

    wait_for(lambda: not is_shown(), "the last window to close")
    command = glmark2(route, program, "--fullscreen", "--swap-mode", "fifo", "-b",
                      f"effect2d:duration={2 * PATIENCE}")
    with running(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as client:
        wait_for(lambda: client.poll() is not None or is_shown(), "the picture")
        assert client.poll() is None, f"{program} has ended:\n{client.stdout.read()}"
        client.terminate()
        return f"{renderer_in(client.stdout.read())}; the screenshot is the scene's image"


def validates(route, program):
    output = subprocess.run(glmark2(route, program, "--validate"), capture_output=True, text=True,
                            timeout=5 * PATIENCE, check=True).stdout
    successes = output.count("Validation: Success")
    assert successes and "Validation: Failure" not in output, output
    return f"{renderer_in(output)}; {successes} scenes validated"


def main():
    checks = [(shows_picture, route, program) for route in ("glvnd", "dri")
              for program in ("glmark2-wayland", "glmark2-es2-wayland")]
    checks += [(validates, route, "glmark2-wayland") for route in ("glvnd", "dri")]
    PICTURES.mkdir(exist_ok=True)
    weston = ["weston", "--backend=headless-backend.so", "--use-pixman",
              "--no-config", "--debug", "--idle-time=0", "--socket=test",
              f"--width={EXPECTED.width}", f"--height={EXPECTED.height}",
              f"--log={PICTURES / 'weston.log'}"]
    failed = 0
    with tempfile.TemporaryDirectory() as runtime:
        os.environ.pop("DISPLAY", None)
        os.environ.update(XDG_RUNTIME_DIR=runtime, INDIUM_CACHE="0")
        os.environ.pop("WAYLAND_DISPLAY", None)
        with running(weston):
            wait_for(Path(runtime, "test").exists, "weston")
            os.environ["WAYLAND_DISPLAY"] = "test"
            for check, route, program in checks:
                try:
                    print(f"ok: {program} via {route}: {check(route, program)}", flush=True)
                except (AssertionError, subprocess.SubprocessError) as error:
                    print(f"FAILED: {program} via {route}: {error}", flush=True)
                    failed += 1
    print(f"{len(checks) - failed} passed, {failed} failed")
    return int(failed > 0)


sys.exit(main())
