"""The HTML report, in headless Chromium. SCREENSHOT=FILE also saves the picture for the manual."""
import os
import shutil
import unittest

from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait

from support import MARKUP, against_driver, compare, new_folder
from test_folders import make_folders, picture

FLAGS = ['--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync',
         '--disable-background-networking', '--disable-component-update', '--window-size=1200,980']


class Report(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which('chromium')
        for flag in FLAGS + ['--no-sandbox'] * (os.geteuid() == 0):
            options.add_argument(flag)
        options.set_capability('goog:loggingPrefs', {'browser': 'WARNING'})
        cls.browser = webdriver.Chrome(options=options,
                                       service=Service(shutil.which('chromedriver')))
        cls.addClassCleanup(cls.browser.quit)

    def open(self, result):
        """From a folder of its own, so that it can lean on no other file."""
        self.browser.get(f'file://{shutil.copy(result.output / "report.html", new_folder())}')
        WebDriverWait(self.browser, 60).until(lambda _: self.find('#position').text)

    def tearDown(self):
        self.assertEqual(self.browser.get_log('browser'), [])
        self.assertEqual(self.browser.title, 'indium-compare')

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def find_all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def test_the_fault_is_shown_and_its_shader_stays_text(self):
        self.open(against_driver('cull_fault'))
        self.assertIn('frame 1', self.find('#title').text)
        self.assertIn('glDrawArrays', self.find('#fault pre').text)
        self.assertIn('GL_CULL_FACE_MODE GL_BACK GL_FRONT', self.find('#fault table').text)
        next(s for s in self.find_all('summary') if s.text == 'GL_FRAGMENT_SHADER').click()
        self.assertIn(MARKUP, self.find('#fault').text)
        self.assertEqual(self.find_all('#fault img'), [])

    def test_the_three_views(self):
        self.open(against_driver('cull_fault'))
        if 'SCREENSHOT' in os.environ:
            self.browser.save_screenshot(os.environ['SCREENSHOT'])
        for mode, pictures in ('side', 2), ('heat', 1), ('slider', 2):
            self.find(f'[data-mode={mode}]').click()
            shown = [image for image in self.find_all('#views img') if image.is_displayed()]
            self.assertEqual(shown, self.find_all(f'#{mode} img'))
            self.assertEqual([i.get_property('naturalWidth') for i in shown], [300] * pictures)
        self.find('#split').send_keys(Keys.END, Keys.LEFT)
        self.assertIn('99%', self.find('.stack .other').value_of_css_property('clip-path'))

    def test_the_worst_comes_first_and_the_zoom_gives_pixel_values(self):
        self.open(compare('--folders', *make_folders({
            'a': picture(level=201), '<b>c': picture(edge=40), 'd': picture(level=99)})))
        buttons = self.find_all('#list button')
        self.assertEqual([button.text.split() for button in buttons],
                         [['d.png', '24.00%'], ['<b>c.png', '5.98%'], ['a.png', '0.00%']])
        self.assertEqual(self.find('#position').text, 'x 30, y 20 from top')
        self.assertEqual(self.find('#zoom p.other').text, 'other\n99 99 99 255')

        buttons[2].click()
        image = self.find('#side img.other')

        def shows_the_middle(_):
            ActionChains(self.browser).move_to_element_with_offset(image, 2, 2).perform()
            return self.find('#zoom p.other').text == 'other\n201 201 201 255'
        WebDriverWait(self.browser, 60).until(shows_the_middle)
        self.assertEqual(self.find('#zoom p.reference').text, 'reference\n200 200 200 255')
