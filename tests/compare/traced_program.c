/* The program that the tests trace. Each of its three frames calls glClipPlane and glCullFace
 * twice, and draws things that those calls do not affect before and after the first thing that they
 * do. */
#define GL_GLEXT_PROTOTYPES
#include <GL/glx.h>
#include <math.h>
#include <stdio.h>

enum { WIDTH = 300, HEIGHT = 200, RINGS = 12, STEPS = 24, BALL_VERTICES = RINGS * (STEPS + 1) * 2 };

static float ball[BALL_VERTICES][3];

static const char shader[] =
    "// </script><img src=x onerror=\"document.title='broken'\"> ]]> &amp;\n"
    "uniform vec3 tint;\n"
    "void main() { gl_FragColor = vec4(tint * gl_Color.rgb, 1.0); }\n";

static void make_ball(void)
{
    for (int i = 0; i < BALL_VERTICES; i++) {
        int ring = i / (2 * (STEPS + 1)) + i % 2, step = i / 2 % (STEPS + 1);
        double down = M_PI * ring / RINGS, around = 2 * M_PI * step / STEPS;
        ball[i][0] = (float)(sin(down) * sin(around));
        ball[i][1] = (float)cos(down);
        ball[i][2] = (float)(sin(down) * cos(around));
    }
    glVertexPointer(3, GL_FLOAT, 0, ball);
    glNormalPointer(GL_FLOAT, 0, ball);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_NORMAL_ARRAY);
}

/* The tests tell the draws apart by their count, which falls short of the whole by 2 * `place`. */
static void draw_ball(int place)
{
    int row = place / 3;
    glViewport(place % 3 * 100, 100 - row * 100, 100, 100);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, BALL_VERTICES - 2 * place);
}

static void draw_frame(GLuint program)
{
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glColor3f(1, 0.6f, 0.2f);
    glCullFace(GL_FRONT);
    glEnable(GL_CLIP_PLANE0);
    glClipPlane(GL_CLIP_PLANE0, (const double[]){0, -1, 0, 0.4});
    draw_ball(0);
    glDisable(GL_CLIP_PLANE0);
    glClipPlane(GL_CLIP_PLANE0, (const double[]){-1, -0.4, 0, 0.2});
    draw_ball(1);
    glEnable(GL_CLIP_PLANE0);
    draw_ball(2);
    glDisable(GL_CLIP_PLANE0);

    glColor3f(0.3f, 0.8f, 1);
    glCullFace(GL_BACK);
    draw_ball(3);
    glEnable(GL_CULL_FACE);
    glUseProgram(program);
    glUniform3f(glGetUniformLocation(program, "tint"), 1, 1, 0.5f);
    draw_ball(4);
    glUseProgram(0);
    glEnable(GL_CLIP_PLANE0);
    draw_ball(5);
    glDisable(GL_CULL_FACE);
}

static GLuint set_up(void)
{
    GLuint program = glCreateProgram(), fragment = glCreateShader(GL_FRAGMENT_SHADER);
    glShaderSource(fragment, 1, (const char *[]){shader}, NULL);
    glCompileShader(fragment);
    glAttachShader(program, fragment);
    glLinkProgram(program);
    make_ball();
    glClearColor(0.1f, 0.12f, 0.2f, 1);
    glLightfv(GL_LIGHT0, GL_POSITION, (const float[]){-0.4f, 0.6f, 1, 0});
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_COLOR_MATERIAL);
    glEnable(GL_DEPTH_TEST);
    glMatrixMode(GL_PROJECTION);
    glOrtho(-1.1, 1.1, -1.1, 1.1, -2, 2);
    glViewport(0, 0, WIDTH, HEIGHT);
    return program;
}

int main(void)
{
    int wanted[] = {GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 16, None};
    Display *display = XOpenDisplay(NULL);
    XVisualInfo *visual = display ? glXChooseVisual(display, DefaultScreen(display), wanted) : NULL;
    if (!visual) {
        fputs("there is no X display with OpenGL\n", stderr);
        return 1;
    }
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {
        .colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window window = XCreateWindow(display, root, 0, 0, WIDTH, HEIGHT, 0, visual->depth, InputOutput,
                                  visual->visual, CWColormap | CWBorderPixel, &attributes);
    XMapWindow(display, window);
    glXMakeCurrent(display, window, glXCreateContext(display, visual, NULL, True));
    GLuint program = set_up();
    for (int frame = 0; frame < 3; frame++) {
        draw_frame(program);
        glXSwapBuffers(display, window);
    }
    return 0;
}
