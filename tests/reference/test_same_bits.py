"""usage: test_same_bits.py DRAW_CORPUS

The corpus has the hashes in hashes.txt however it is run."""
import os
import platform
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = sys.argv.pop(1)
EXPECTED = (Path(__file__).parent / 'hashes.txt').read_text().splitlines()
ISAS = ['avx512', 'avx2', 'baseline'] if platform.machine() == 'x86_64' else ['baseline']
# Compiling every scene for every ISA is left to `scripts/corpus compiled`.
FEW_SCENES = ['crowd', 'packed-window', 'control-flow', 'special-values', 'special-feedback']
STATS = re.compile(r'(?P<interpreted>\d+) interpreted, (?P<compiled>\d+) compiled .* '
                   r'(?P<hits>\d+) hits')


class SameBits(unittest.TestCase):
    runs = 0

    def check(self, engine, *arguments, isa=ISAS[0], threads=2, cache=None, scenes=()):
        """Returns the engines' counts, which show that the run was what it was meant to be."""
        SameBits.runs += 1
        arguments += tuple(scenes)
        expected = {line for line in EXPECTED if not scenes or line.split()[1] in scenes}
        settings = {'INDIUM_ENGINE': engine, 'INDIUM_ISA': isa, 'INDIUM_THREADS': str(threads),
                    'INDIUM_CACHE': '1' if cache else '0', 'XDG_CACHE_HOME': cache or '',
                    'INDIUM_DEBUG': 'stats,errors',
                    # What malloc leaves in memory, so that reading it changes a hash.
                    'MALLOC_PERTURB_': str(SameBits.runs * 37 % 255 + 1)}
        run = subprocess.run([PROGRAM, *arguments], env=os.environ | settings, text=True,
                             capture_output=True)
        how = ' '.join([*map('='.join, settings.items()), PROGRAM, *arguments])
        self.assertEqual(run.returncode, 0, f'{how}\n{run.stdout[-100:]}{run.stderr[-500:]}')
        changed = {line.split()[1] for line in set(run.stdout.splitlines()) ^ expected}
        self.assertFalse(changed, f'these scenes differ: {sorted(changed)}\n{how}\n'
                         'If every run differs and you meant that, run scripts/corpus update.')
        counts = [*STATS.finditer(run.stderr)][-1]
        return {name: int(count) for name, count in counts.groupdict().items()}

    def test_interpreter_for_each_isa_and_thread_count(self):
        for isa, threads in [*zip(ISAS, (1, 3, 8)), (ISAS[0], 64)]:
            self.assertEqual(self.check('interp', isa=isa, threads=threads)['compiled'], 0)

    def test_scenes_in_another_order(self):
        self.check('interp', scenes=[line.split()[1] for line in reversed(EXPECTED)])

    def test_floating_point_modes_of_the_caller(self):
        for options in '--round=up', '--round=down --flush', '--round=zero --trap':
            self.check('interp', *options.split())

    @unittest.skipIf(os.environ.get('HAVE_LLVM') == 'false', 'this build has no plug-in')
    def test_compiled_code_for_each_isa_with_a_cold_and_a_warm_cache(self):
        for isa, threads in zip(ISAS, (5, 1, 2)):
            with tempfile.TemporaryDirectory() as cache:
                same = {'isa': isa, 'cache': cache, 'scenes': () if isa == ISAS[0] else FEW_SCENES}
                cold = self.check('jit', threads=threads, **same)
                self.assertEqual(cold['interpreted'], 0)
                self.assertGreater(cold['compiled'], 0)

                # With more threads, one may ask for a compile while another reads the cache.
                warm = self.check('jit', '--round=down', '--flush', threads=1, **same)
                self.assertEqual((warm['interpreted'], warm['compiled']), (0, 0))

                # A kernel is interpreted until it has done enough work to be looked up, so those
                # that are counted twice changed engine within a scene.
                mixed = self.check('auto', threads=3, **same)
                self.assertGreater(mixed['interpreted'] + mixed['hits'], warm['hits'])

    def test_compiling_in_the_background(self):
        self.check('auto', '--round=up', '--flush')


unittest.main()
