/* A whole OSMesa program. It prints the renderer, and fails unless the picture is right.
 *
 *     cc osmesa_triangle.c $(pkg-config --cflags --libs indium-osmesa)
 */
#include <GL/osmesa.h>
#include <stdio.h>

enum { SIZE = 64 };

int main(void)
{
    static GLubyte pixels[SIZE][SIZE][4];
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
    if (!OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, SIZE, SIZE))
        return 1;
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glColor3f(1, 0, 0);
    glBegin(GL_TRIANGLES);
    glVertex2f(-1, -1);
    glVertex2f(1, -1);
    glVertex2f(0, 1);
    glEnd();
    glFinish();
    printf("%s\n", glGetString(GL_RENDERER));
    OSMesaDestroyContext(context);
    const GLubyte *middle = pixels[SIZE / 2][SIZE / 2], *corner = pixels[SIZE - 1][0];
    return !(middle[0] == 255 && middle[2] == 0 && corner[0] == 0 && corner[2] == 255);
}
