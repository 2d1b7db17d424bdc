/* Shaders that write memory. Each scene's result depends on the order of its invocations, or on
 * their being kept apart. */
#include "scene.h"

#define WORDS "#version 430 compatibility\nlayout(std430, binding = 0) buffer A { uint a[]; };"
#define SCRAMBLE "uint scramble(uint n) { n *= 2654435761u; return (n ^ n >> 15) * 2246822519u; }"
#define PICTURE "layout(rgba8, binding = 0) uniform image2D picture;"

enum { WORD_COUNT = 1 << 18 };

static void bind_zeros(GLenum target, size_t words)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBufferBase(target, 0, buffer);
    glBufferData(target, 4 * words, NULL, GL_DYNAMIC_COPY);
}

static void record_words(void)
{
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    record(glMapBuffer(GL_SHADER_STORAGE_BUFFER, GL_READ_ONLY), 4 * WORD_COUNT);
    glUnmapBuffer(GL_SHADER_STORAGE_BUFFER);
}

static void bind_image(GLuint unit, GLenum format)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexStorage2D(GL_TEXTURE_2D, 1, format, WIDTH, HEIGHT);
    glBindImageTexture(unit, texture, 0, GL_FALSE, 0, GL_READ_WRITE, format);
}

static void dispatch(const char *source, GLuint x, GLuint y)
{
    GLuint program = glCreateProgram();
    attach_shader(program, GL_COMPUTE_SHADER, source);
    link_and_use(program);
    glDispatchCompute(x, y, 1);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
}

static void shade_picture(const char *fragment)
{
    use_program("#version 430 compatibility\nvoid main() { gl_Position = gl_Vertex; }", fragment);
    glViewport(0, 0, WIDTH, HEIGHT);
    glRecti(-1, -1, 1, 1);
}

static void show_words(void)
{
    shade_picture(WORDS "void main() {"
                        "    uvec2 p = uvec2(gl_FragCoord.xy);"
                        "    gl_FragColor = unpackUnorm4x8(a[p.y * 205u + p.x]);"
                        "}");
    record_words();
}

static void compute_barriers(void)
{
    bind_image(0, GL_RGBA8);
    dispatch("#version 430\n" SCRAMBLE PICTURE "layout(local_size_x = 9, local_size_y = 7) in;"
             "shared vec4 cells[63];"
             "void main() {"
             "    uint me = gl_LocalInvocationIndex;"
             "    uvec2 p = gl_GlobalInvocationID.xy;"
             "    dvec4 sum = unpackUnorm4x8(scramble(p.x + 256u * p.y));"
             "    for (uint round = 0u; round < gl_WorkGroupID.x % 5u; round++) {"
             "        cells[me] = vec4(sum);"
             "        barrier();"
             "        sum = (sum + cells[(me + 1u) % 63u] + cells[(me + 9u) % 63u]) / 3.0;"
             "        barrier();"
             "    }"
             "    imageStore(picture, ivec2(p), vec4(sum));"
             "}",
             23, 24);
    shade_picture("#version 430 compatibility\n" PICTURE
                  "void main() { gl_FragColor = imageLoad(picture, ivec2(gl_FragCoord.xy)); }");
}

static void compute_order(void)
{
    bind_zeros(GL_SHADER_STORAGE_BUFFER, WORD_COUNT);
    dispatch(WORDS SCRAMBLE "layout(local_size_x = 40) in;"
                            "shared uint taken;"
                            "void main() {"
                            "    uint word = scramble(gl_GlobalInvocationID.x);"
                            "    for (uint i = 0u; i < word >> 30; i++)"
                            "        a[2u + atomicAdd(a[0], 1u)] = word + atomicAdd(taken, 99u);"
                            "    float term = 1.0 / float(word);"
                            "    for (uint seen = 0u, held; word % 16u == 0u; seen = held) {"
                            "        uint sum = floatBitsToUint(uintBitsToFloat(seen) + term);"
                            "        if ((held = atomicCompSwap(a[1], seen, sum)) == seen) break;"
                            "    }"
                            "}",
             500, 1);
    show_words();
}

static void vertex_order(void)
{
    bind_zeros(GL_SHADER_STORAGE_BUFFER, WORD_COUNT);
    use_program(WORDS "void main() {"
                      "    a[1u + atomicAdd(a[0], 1u)] = packUnorm4x8(gl_Color);"
                      "    gl_Position = gl_Vertex;"
                      "}",
                NULL);
    draw_scatter(GL_TRIANGLES, 300, 0.25f);
    draw_ball();
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
    show_words();
}

#define LISTS WORDS "layout(r32ui, binding = 1) coherent uniform uimage2D heads;"

static void pixel_lists(void)
{
    bind_zeros(GL_SHADER_STORAGE_BUFFER, WORD_COUNT);
    bind_zeros(GL_ATOMIC_COUNTER_BUFFER, 1);
    bind_image(1, GL_R32UI);
    use_program(NULL, LISTS "layout(binding = 0) uniform atomic_uint used;"
                            "void main() {"
                            "    uint node = 2u * atomicCounterIncrement(used) + 2u;"
                            "    a[node] = packUnorm4x8(gl_Color);"
                            "    a[node + 1u] ="
                            "        imageAtomicExchange(heads, ivec2(gl_FragCoord.xy), node);"
                            "    discard;"
                            "}");
    glViewport(0, 0, WIDTH, HEIGHT);
    draw_scatter(GL_TRIANGLES, 90, 0.5f);
    draw_ball();
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
    shade_picture(LISTS "void main() {"
                        "    vec4 color = vec4(0);"
                        "    uint node = imageAtomicExchange(heads, ivec2(gl_FragCoord.xy), 0u);"
                        "    for (; node != 0u; node = a[node + 1u])"
                        "        color = mix(color, unpackUnorm4x8(a[node]), 0.6);"
                        "    gl_FragColor = color;"
                        "}");
    record_words();
}

const struct scene storage_scenes[] = {
    {"compute-barriers", compute_barriers},
    {"compute-order", compute_order},
    {"vertex-order", vertex_order},
    {"pixel-lists", pixel_lists},
    {NULL},
};
