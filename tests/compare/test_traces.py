"""indium-compare on traces: against llvmpipe, against drivers with a fault, and on bad files."""
import os
import shutil
import subprocess
import unittest

from support import BUILD, MARKUP, against_driver, compare, new_folder, recording, trace


def draw_in_frame_1(place):
    """The number of the call with which traced_program draws that ball."""
    dump = subprocess.run(['apitrace', 'dump', trace()], capture_output=True, text=True).stdout
    return [int(line.split()[0]) for line in dump.splitlines()
            if 'glDrawArrays' in line and f'count = {600 - 2 * place})' in line][1]


class Drivers(unittest.TestCase):
    def test_a_program_is_recorded_and_is_the_same_on_llvmpipe(self):
        result = recording()
        self.assertEqual(result.status, 0, result.text)
        self.assertIn('same (3 compared)', result.text)
        self.assertRegex(result.comparisons[0]['reference'], '^Indium')
        self.assertRegex(result.comparisons[0]['other'], '^llvmpipe')
        self.assertIn('traced_program.trace: reading', result.text)
        self.assertEqual((result.junit.get('tests'), result.junit.get('failures')), ('1', '0'))

    def fault_of(self, driver, place):
        result = against_driver(driver)
        self.assertEqual(result.status, 1, result.text)
        frames = result.comparisons[0]['frames']
        self.assertEqual([frame['name'] for frame in frames if frame['differs']], ['frame 1'])
        self.assertIn('frame 0 was left out', result.text)
        self.assertEqual(frames[0]['fault']['call'], draw_in_frame_1(place))
        named = f'first draw at fault: {draw_in_frame_1(place)} glDrawArrays('
        self.assertIn(named, result.text)
        self.assertIn(named, result.junit.find('testcase/failure').text)
        return frames[0]['fault']

    def test_an_ignored_clip_plane(self):
        fault = self.fault_of('clip_fault', 2)
        self.assertEqual(fault['state']['GL_CLIP_DISTANCE0'], 'GL_TRUE')
        self.assertIn('glClipPlane', '\n'.join(fault['calls_before']))

    def test_a_flipped_cull_face(self):
        fault = self.fault_of('cull_fault', 4)
        self.assertEqual(fault['state_differences'],
                         {'GL_CULL_FACE_MODE': ['GL_BACK', 'GL_FRONT']})
        self.assertIn(MARKUP, fault['shaders']['GL_FRAGMENT_SHADER'])
        self.assertEqual(fault['uniforms']['tint'], '[1, 1, 0.5]')

    def test_indium_is_exactly_the_same_with_other_settings(self):
        result = compare('--exact', '--allow-same-driver', '--frames', '1-', '-e',
                         'INDIUM_ISA=baseline', trace(), launcher=[BUILD / 'indium-run'])
        self.assertEqual(result.status, 0, result.text)
        self.assertIn('same (2 compared)', result.text)


class Trouble(unittest.TestCase):
    def assert_trouble(self, cause, *arguments, **options):
        result = compare(*arguments, **options)
        self.assertEqual(result.status, 2, result.text)
        self.assertIn(cause, result.text)
        self.assertNotIn('Traceback', result.text)
        return result

    def test_bad_files_are_named_and_do_not_stop_the_others(self):
        folder, whole = new_folder(), trace().read_bytes()
        files = {'empty': (b'', 'is empty'),
                 'foreign': (b'\x89PNG\r\n\x1a\n' * 9, 'not an apitrace file'),
                 'half': (whole[:len(whole) // 2], 'cut off'),
                 'nearly': (whole[:-3], 'cut off'),
                 'missing <&>': (None, 'No such file')}
        for name, (data, _) in files.items():
            if data is not None:
                (folder / name).write_bytes(data)
        good = shutil.copy(trace(), folder / 'whole')
        result = self.assert_trouble('whole: same', good, *(folder / name for name in files))
        troubles = {c['name']: c['trouble'] for c in result.comparisons}
        for name, (_, cause) in files.items():
            self.assertIn(cause, troubles[str(folder / name)], name)
        self.assertEqual(result.junit.get('errors'), str(len(files)))

    def test_shards_share_out_the_traces(self):
        names = [f'{letter}.trace' for letter in 'edcba']
        shares = [[c['name'] for c in compare('--shard', f'{i}/2', *names).comparisons]
                  for i in (1, 2)]
        self.assertEqual(shares, [['a.trace', 'c.trace', 'e.trace'], ['b.trace', 'd.trace']])

    def test_both_sides_are_indium(self):
        self.assert_trouble('both sides are one driver', trace(), launcher=[BUILD / 'indium-run'])

    def test_the_other_driver_does_not_load(self):
        self.assert_trouble('replay on the other driver failed', '-e',
                            'LIBGL_DRIVERS_PATH=/nonexistent', trace())

    def test_only_x11_needs_a_display(self):
        environment = os.environ | {'DISPLAY': ''}
        self.assertEqual(compare(trace(), env=environment).status, 0)
        self.assert_trouble('DISPLAY is not set', '--platform=x11', trace(), env=environment)

    def test_programs_that_give_no_trace(self):
        self.assert_trouble('no such program', '--', 'no-such-program')
        self.assert_trouble('made no OpenGL calls', '--', 'true')

    def test_bad_options(self):
        self.assert_trouble('I from 1 to N', '--shard', '3/2', 'a.trace')
        self.assert_trouble('chooses none of the 3 frames', '--frames', '9', trace())
