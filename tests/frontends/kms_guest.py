"""kmscube and test_gbm on a real kernel. scripts/test-kms runs this, with the build folder.

The guest has no network and no disk. It sees this machine's files, read-only, and runs what it is
sent on its serial port."""
import json
import os
import re
import select
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PIL import Image

BUILD = Path(sys.argv[1])
FOLDER = BUILD / "kms"
WIDTH, HEIGHT = 640, 480
PATIENCE = 120
# Each after those that it needs.
MODULES = ("virtio_ring virtio virtio_pci_modern_dev virtio_pci_legacy_dev virtio_pci 9pnet "
           "9pnet_virtio netfs fscache 9p drm drm_kms_helper drm_shmem_helper virtio_dma_buf "
           "virtio-gpu").split()
INIT = f"""#!/busybox sh
set -e
for module in {" ".join(MODULES)}; do /busybox insmod /$module.ko; done
/busybox mkdir /host
/busybox mount -t 9p -o ro,trans=virtio,cache=loose,msize=512000 host /host
/busybox mount -t devtmpfs dev /host/dev
/busybox mount -t proc proc /host/proc
/busybox mount -t sysfs sys /host/sys
/busybox stty -echo
export INDIUM_CACHE=0 INDIUM_DEBUG=errors
set +e
echo "guest status 0"
while read -r command; do
    /busybox chroot /host /bin/sh -c "$command"
    echo "guest status $?"
done
"""


def make_initramfs(scratch):
    files = scratch / "files"
    files.mkdir()
    shutil.copy("/bin/busybox", files)
    for module in MODULES:
        shutil.copy(next(FOLDER.glob(f"kernel/**/{module}.ko")), files)
    (files / "init").write_text(INIT)
    (files / "init").chmod(0o755)
    with open(scratch / "initramfs", "wb") as archive:
        subprocess.run(["cpio", "--quiet", "-o", "-H", "newc"], cwd=files, stdout=archive,
                       input="\n".join(os.listdir(files)).encode(), check=True)
    return archive.name


class Guest:
    def __init__(self, scratch):
        self.scratch = scratch
        self.output = ""
        ours, theirs = socket.socketpair()
        self.monitor = ours.makefile("rw")
        self.qemu = subprocess.Popen(
            ["qemu-system-x86_64", "-accel", "tcg", "-cpu", "max", "-m", "1024", "-no-reboot",
             "-nodefaults", "-nic", "none", "-display", "none", "-vga", "none", "-serial", "stdio",
             "-device", f"virtio-gpu-pci,xres={WIDTH},yres={HEIGHT}",
             "-virtfs",
             "local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap",
             "-chardev", f"socket,id=qmp,fd={theirs.fileno()}", "-mon", "qmp,mode=control",
             "-kernel", next(FOLDER.glob("kernel/boot/vmlinuz*")),
             "-initrd", make_initramfs(scratch),
             "-append", "console=ttyS0 quiet loglevel=2 panic=-1 mitigations=off"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0, pass_fds=[theirs.fileno()])
        theirs.close()

    def ask_monitor(self, command, **arguments):
        print(json.dumps({"execute": command, "arguments": arguments}), file=self.monitor)
        self.monitor.flush()
        while "return" not in (reply := json.loads(self.monitor.readline())):
            assert "error" not in reply, reply

    def screendump(self):
        path = self.scratch / "screen.ppm"
        self.ask_monitor("screendump", filename=str(path))
        return Image.open(path).convert("RGB")

    def send(self, line):
        self.qemu.stdin.write(f"{line}\n".encode())

    def read(self, seconds):
        """Adds to the output, and tells whether any came in time."""
        if not select.select([self.qemu.stdout], [], [], seconds)[0]:
            return False
        more = self.qemu.stdout.read(4096)
        if not more:
            sys.exit(f"the guest has stopped:\n{self.output}")
        self.output += more.decode(errors="replace").replace("\r", "")
        return True

    def finish(self):
        """The status and the output of the running command."""
        while not (found := re.search(r"guest status (\d+)\n", self.output)):
            if not self.read(PATIENCE):
                sys.exit(f"the guest does not answer:\n{self.output}")
        output, self.output = self.output[:found.start()], ""
        return int(found[1]), output


def indium_run(route, *command):
    return shlex.join([str(BUILD / "indium-run"), "--via", route, *map(str, command)])


def is_cube(picture):
    """kmscube clears to mid grey, and shades its cube through many colours."""
    grey = picture.getpixel((0, 0))
    counts = {color: count for count, color in picture.getcolors(WIDTH * HEIGHT)}
    return (picture.size == (WIDTH, HEIGHT) and grey in ((127,) * 3, (128,) * 3)
            and picture.getpixel((WIDTH // 2, HEIGHT // 2)) != grey
            and 0.4 < counts[grey] / (WIDTH * HEIGHT) < 0.9 and len(counts) > 5000)


def cube_turns(guest, route, *options):
    # kmscube stops when there is input, and leaves the line for `read`.
    guest.send(indium_run(route, "kmscube", *options)
               + "; status=$?; echo kmscube has ended; read -r line; exit $status")
    seen = {}
    deadline = time.monotonic() + PATIENCE
    while len(seen) < 2 and time.monotonic() < deadline and "has ended" not in guest.output:
        while guest.read(0.5):
            pass
        picture = guest.screendump()
        if is_cube(picture):
            seen[picture.tobytes()] = picture
    picture.save(FOLDER / f"kmscube{''.join(options)}-{route}.png")
    guest.send("stop")
    status, output = guest.finish()
    renderer = re.search(r'renderer: "(Indium.*)"', output)
    assert status == 0 and renderer, output
    assert len(seen) == 2, f"the screen shows no turning cube\n{output}"
    return f"{' '.join(['kmscube', *options])} turns, on {renderer[1]}"


def gbm_tests_pass(guest, route):
    guest.send(indium_run(route, BUILD / "tests/frontends/test_gbm"))
    status, output = guest.finish()
    assert status == 0, output
    return f"test_gbm passes {output.count('  OK ]')} tests"


def self_check_passes(guest, route):
    guest.send(shlex.join([str(BUILD / "indium-run"), "--check", "EGL-KMS"]))
    status, output = guest.finish()
    assert status == 0 and len(re.findall(r"EGL-KMS +\w+ +Indium", output)) == 2, output
    return "indium-run --check finds Indium"


def main():
    checks = []
    for route in ("glvnd", "dri"):
        checks += [(gbm_tests_pass, route), (cube_turns, route),
                   (cube_turns, route, "--surfaceless")]
    checks.append((self_check_passes, "both routes"))
    failed = 0
    with tempfile.TemporaryDirectory() as scratch:
        guest = Guest(Path(scratch))
        try:
            guest.ask_monitor("qmp_capabilities")
            guest.finish()
            for check, route, *options in checks:
                try:
                    print(f"ok: via {route}: {check(guest, route, *options)}", flush=True)
                except AssertionError as error:
                    print(f"FAILED: via {route}: {check.__name__}: {error}", flush=True)
                    failed += 1
        finally:
            guest.qemu.kill()
            guest.qemu.wait()
    print(f"{len(checks) - failed} passed, {failed} failed")
    return int(failed > 0)


sys.exit(main())
