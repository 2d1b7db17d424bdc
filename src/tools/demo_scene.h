/* The demo's picture: a ringed planet, cut open by clip planes to show its layers. OpenGL 1.5. */
#pragma once

void demo_scene_draw(int width, int height);
