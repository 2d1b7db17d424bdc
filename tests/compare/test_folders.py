"""indium-compare on folders of PNGs, which also shows what each threshold allows."""
import unittest

import numpy as np
from PIL import Image

from support import compare, new_folder


def picture(edge=30, level=200):
    pixels = np.full((100, 100, 3), 40, np.uint8)
    pixels[20:80, edge:70] = level
    return pixels


def changed(where):
    pixels = picture()
    pixels[where] = (255, 0, 0)
    return pixels


def make_folders(actual):
    """The expected folder holds the plain picture under each name."""
    folders = new_folder(), new_folder()
    for name, pixels in actual.items():
        Image.fromarray(picture()).save(folders[0] / f'{name}.png')
        if pixels is not None:
            Image.fromarray(pixels).save(folders[1] / f'{name}.png')
    return folders


class Folders(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folders = make_folders({
            'equal': picture(), 'last bit': picture(level=201), 'brighter': picture(level=220),
            'edge by 1': picture(edge=31), 'edge by 3': picture(edge=33),
            'speck': changed(np.s_[50, 50]), 'thin line': changed(np.s_[50, 35:65]),
            'smaller': picture()[:50], 'absent': None})

    def differing(self, *options):
        result = compare(*options, '--folders', *self.folders)
        self.assertEqual(result.status, 1, result.text)
        names = {f['name'][:-4] for f in result.comparisons[0]['frames'] if f['differs']}
        self.assertEqual(result.junit.get('failures'), str(len(names)))
        return names - {'smaller', 'absent'}

    def test_defaults_allow_last_bits_edges_and_a_few_strays(self):
        self.assertEqual(self.differing(), {'brighter', 'edge by 3', 'thin line'})

    def test_thresholds_can_be_set(self):
        self.assertEqual(self.differing('--tolerance=20', '--edge=3', '--stray=0'),
                         {'speck', 'thin line'})
        self.assertEqual(self.differing('--exact'), {'last bit', 'brighter', 'edge by 1',
                                                     'edge by 3', 'speck', 'thin line'})

    def test_missing_pictures_and_other_sizes_differ(self):
        frames = compare('--folders', *self.folders).comparisons[0]['frames']
        notes = {frame['name']: frame['note'] for frame in frames if frame['differs']}
        self.assertEqual(notes['absent.png'], f'missing from {self.folders[1]}')
        self.assertEqual(notes['smaller.png'], 'the sizes differ: 100x100 and 100x50')

    def test_a_shard_of_equal_folders_is_the_same(self):
        result = compare('--shard=2/4', '--folders', self.folders[0], self.folders[0])
        self.assertEqual((result.status, result.junit.get('tests')), (0, '2'))

    def test_names_stay_text(self):
        name = '<a b="c">&amp;]]>\x1b[2J'
        result = compare('--folders', *make_folders({name: picture(level=0)}))
        self.assertEqual(result.comparisons[0]['frames'][0]['name'], name + '.png')
        self.assertEqual(result.junit[0].get('name'), name.replace('\x1b', '\ufffd') + '.png')
        self.assertNotIn('\x1b', result.text)

    def test_trouble_is_named(self):
        folders = make_folders({'cut': picture()})
        (folders[1] / 'cut.png').write_bytes((folders[1] / 'cut.png').read_bytes()[:60])
        for pair, cause in ((folders, 'cut.png as a PNG'),
                            ((folders[0], 'nowhere'), 'nowhere is not a folder'),
                            ((new_folder(), new_folder()), 'neither folder holds a PNG')):
            result = compare('--folders', *pair)
            self.assertEqual(result.status, 2)
            self.assertIn(cause, result.text)
