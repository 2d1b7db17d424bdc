"""Time VTK drawing a lit surface of a million triangles.

    vtk_surface.py SECONDS IMAGE.ppm

Prints the renderer and the mean milliseconds per frame, as scenes.c does.
"""
import importlib
import re
import sys
import time
from typing import Any

vtk: Any = importlib.import_module("vtk")


def make_window() -> tuple[Any, Any]:
    sphere = vtk.vtkSphereSource()
    sphere.SetThetaResolution(1000)
    sphere.SetPhiResolution(502)
    heights = vtk.vtkElevationFilter()
    heights.SetInputConnection(sphere.GetOutputPort())
    heights.SetLowPoint(0, -0.5, 0)
    heights.SetHighPoint(0, 0.5, 0)
    mapper = vtk.vtkPolyDataMapper()
    mapper.SetInputConnection(heights.GetOutputPort())
    actor = vtk.vtkActor()
    actor.SetMapper(mapper)
    actor.GetProperty().SetSpecular(0.4)
    actor.GetProperty().SetSpecularPower(30)
    renderer = vtk.vtkRenderer()
    renderer.AddActor(actor)
    renderer.ResetCamera()
    renderer.GetActiveCamera().Zoom(1.6)
    window = vtk.vtkRenderWindow()
    window.SetSize(1280, 720)
    window.SetMultiSamples(0)  # the default is 8, of which llvmpipe gives only 4
    window.AddRenderer(renderer)
    return window, renderer.GetActiveCamera()


def save_picture(window: Any, path: str) -> None:
    grab = vtk.vtkWindowToImageFilter()
    grab.SetInput(window)
    grab.ReadFrontBufferOff()
    writer = vtk.vtkPNMWriter()
    writer.SetInputConnection(grab.GetOutputPort())
    writer.SetFileName(path)
    writer.Write()


def time_frames(window: Any, camera: Any, seconds: float) -> float:
    start, frames = time.monotonic(), 0
    while not frames or time.monotonic() - start < seconds:
        camera.Azimuth(3)
        window.Render()
        window.WaitForCompletion()
        frames += 1
    return 1e3 * (time.monotonic() - start) / frames


def main() -> None:
    seconds = float(sys.argv[1])
    window, camera = make_window()
    window.Render()
    save_picture(window, sys.argv[2])
    time_frames(window, camera, seconds / 4)
    milliseconds = time_frames(window, camera, seconds * 3 / 4)
    renderer = re.findall(r"renderer string:\s*(.*)", window.ReportCapabilities())[0]
    print(f"{renderer}\t{milliseconds:.4f}")


if __name__ == "__main__":
    main()
