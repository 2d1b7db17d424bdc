#include "accuracy.h"

#include <stdio.h>

double random_between(double low, double high)
{
    static uint64_t state = 1;
    state = state * 6364136223846793005 + 1442695040888963407;
    return low + (high - low) * (double)(state >> 11) * 0x1p-53;
}

double worse(double worst, double error)
{
    return isnan(error) ? INFINITY : fmax(worst, fabs(error));
}

double decode_srgb(double c)
{
    return c <= 0.04045 ? c / 12.92 : pow((c + 0.055) / 1.055, 2.4);
}

void check_bound(const char *what, double worst, double bound)
{
    print_message("%-62s %.3g\n", what, worst);
    if (worst > bound)
        fail_msg("the bound is %g", bound);
}

void draw_to_texture(GLenum format, int samples)
{
    GLenum target = samples ? GL_TEXTURE_2D_MULTISAMPLE : GL_TEXTURE_2D;
    GLuint texture, framebuffer;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    if (samples)
        glTexImage2DMultisample(target, samples, format, SIZE, SIZE, GL_TRUE);
    else
        glTexStorage2D(target, 1, format, SIZE, SIZE);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
}

const texel *read_floats(void)
{
    static texel pixels[PIXELS];
    glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_FLOAT, pixels);
    assert_no_gl_error();
    return pixels;
}

void set_inputs(const texel *inputs)
{
    glActiveTexture(GL_TEXTURE0 + INPUT_UNIT);
    glTexImage2D(GL_TEXTURE_RECTANGLE, 0, GL_RGBA32F, SIZE, SIZE, 0, GL_RGBA, GL_FLOAT, inputs);
    glActiveTexture(GL_TEXTURE0);
}

void use_expression(const char *sampler_type, const char *expression)
{
    char source[1024];
    snprintf(source, sizeof source,
             "#version 330\n"
             "#define INPUT texelFetch(inputs, ivec2(gl_FragCoord.xy))\n"
             "uniform sampler2DRect inputs; uniform %s image; out vec4 color;\n"
             "void main() { color = %s; }",
             sampler_type, expression);
    glUniform1i(glGetUniformLocation(test_use_program(NULL, source), "inputs"), INPUT_UNIT);
}

void use_triangle_program(void)
{
    test_use_program("#version 330 compatibility\n"
                     "out float value; noperspective out float linear;\n"
                     "void main() {\n"
                     "    value = linear = gl_MultiTexCoord0.x;\n"
                     "    gl_ClipDistance[0] = gl_MultiTexCoord0.y;\n"
                     "    gl_Position = gl_Vertex;\n"
                     "}",
                     "#version 330\n"
                     "in float value; noperspective in float linear; out vec4 color;\n"
                     "void main() { color = vec4(value, linear, gl_FragCoord.zw); }");
}

void draw_triangle(const struct triangle *triangle)
{
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < 3; i++) {
        glTexCoord2f(triangle->value[i], triangle->distance[i]);
        glVertex4fv(triangle->position[i]);
    }
    glEnd();
}

void place_vertex(float position[4], double x, double y, double z, double w)
{
    position[0] = (float)((2 * x / SIZE - 1) * w);
    position[1] = (float)((2 * y / SIZE - 1) * w);
    position[2] = (float)((2 * z - 1) * w);
    position[3] = (float)w;
}

/* Solves sum(weights[i] * (x, y, w) of vertex i) = (x, y, 1) by Cramer's rule. */
void vertex_weights(const struct triangle *triangle, double x, double y, double weights[3])
{
    double determinant = 0;
    for (int i = 0; i < 3; i++) {
        const float *p = triangle->position[(i + 1) % 3], *q = triangle->position[(i + 2) % 3];
        double a = (double)p[1] * q[3] - (double)p[3] * q[1];
        double b = (double)p[3] * q[0] - (double)p[0] * q[3];
        double c = (double)p[0] * q[1] - (double)p[1] * q[0];
        weights[i] = a * (2 * x / SIZE - 1) + b * (2 * y / SIZE - 1) + c;
        determinant += c * triangle->position[i][3];
    }
    for (int i = 0; i < 3; i++)
        weights[i] /= determinant;
}
