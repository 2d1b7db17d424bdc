"""Writes the JSON, JUnit and HTML reports.

Text from traces is never markup: XML goes through ElementTree, and the page gets its data as JSON,
which report.js shows with textContent alone.
"""
import base64
import dataclasses
import hashlib
import json
import string
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import images
from console import printable, summary
from results import Comparison, Frame, Pictures


def picture_urls(pictures: Pictures) -> dict[str, str]:
    heat = images.heat_map(pictures.reference, pictures.other, pictures.real_mask)
    return {name: 'data:image/png;base64,' + base64.b64encode(images.encode_png(picture)).decode()
            for name, picture in (('reference', pictures.reference), ('other', pictures.other),
                                  ('heat', heat))}


def frame_data(frame: Frame, with_pictures: bool) -> dict[str, Any]:
    data = dataclasses.asdict(dataclasses.replace(frame, pictures=None))
    del data['pictures']
    if with_pictures and frame.pictures:
        data['pictures'] = picture_urls(frame.pictures)
    return data


def report_data(comparisons: list[Comparison], limits: images.Thresholds,
                with_pictures: bool) -> dict[str, Any]:
    return {
        'thresholds': dataclasses.asdict(limits),
        'comparisons': [{
            'name': c.name, 'verdict': c.verdict(), 'trouble': c.trouble, 'note': c.note,
            'reference': c.reference, 'other': c.other,
            'frames': [frame_data(frame, with_pictures) for frame in c.frames],
        } for c in comparisons],
    }


def junit(comparisons: list[Comparison], each_frame: bool) -> bytes:
    """A test case is a trace, or with `each_frame` one picture of a folder."""
    cases = []
    for comparison in comparisons:
        if each_frame:
            cases += [Comparison(frame.name, frames=[frame]) for frame in comparison.frames]
        if not each_frame or comparison.trouble:
            cases.append(comparison)
    verdicts = [case.verdict() for case in cases]
    suite = ElementTree.Element('testsuite', name='indium-compare', tests=str(len(cases)),
                                failures=str(verdicts.count('different')),
                                errors=str(verdicts.count('trouble')))
    for case in cases:
        element = ElementTree.SubElement(suite, 'testcase', classname='indium-compare',
                                         name=printable(case.name))
        if case.verdict() != 'same':
            text = printable(summary(case))
            ElementTree.SubElement(element, 'error' if case.trouble else 'failure',
                                   message=text.split('\n')[0]).text = text
    return bytes(ElementTree.tostring(suite, encoding='utf-8', xml_declaration=True))


def html(data: dict[str, Any]) -> str:
    page, style, script = ((Path(__file__).parent / f'report.{kind}').read_text('utf-8')
                           for kind in ('html', 'css', 'js'))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    # Without a "<", nothing in the data can end its script element.
    return string.Template(page).substitute(style=style, script=script, script_hash=digest,
                                            data=json.dumps(data).replace('<', '\\u003c'))


def write_reports(folder: Path, comparisons: list[Comparison], limits: images.Thresholds,
                  each_frame: bool) -> None:
    (folder / 'report.json').write_text(
        json.dumps(report_data(comparisons, limits, False), indent=1) + '\n')
    (folder / 'junit.xml').write_bytes(junit(comparisons, each_frame))
    (folder / 'report.html').write_text(html(report_data(comparisons, limits, True)), 'utf-8')
