/* A GLX driver with one fault. It is Mesa's, but for the fourth call of one function. */
#include <dlfcn.h>
#include <glvnd/libglxabi.h>
#include <string.h>

enum { FAULTY_CALL = 4 };

static void *(*find_in_mesa)(const GLubyte *name);
static int calls;

#if defined(IGNORES_CLIP_PLANE)
static const char faulty_name[] = "glClipPlane";

static void faulty(GLenum plane, const GLdouble *equation)
{
    void (*real)(GLenum, const GLdouble *) = find_in_mesa((const GLubyte *)faulty_name);
    if (++calls != FAULTY_CALL)
        real(plane, equation);
}
#elif defined(FLIPS_CULL_FACE)
static const char faulty_name[] = "glCullFace";

static void faulty(GLenum face)
{
    void (*real)(GLenum) = find_in_mesa((const GLubyte *)faulty_name);
    real(++calls == FAULTY_CALL ? GL_FRONT + GL_BACK - face : face);
}
#endif

static void *find(const GLubyte *name)
{
    return strcmp((const char *)name, faulty_name) == 0 ? (void *)faulty : find_in_mesa(name);
}

__attribute__((visibility("default"))) Bool __glx_Main(uint32_t version,
                                                       const __GLXapiExports *exports,
                                                       __GLXvendorInfo *vendor,
                                                       __GLXapiImports *imports)
{
    void *mesa = dlopen("libGLX_mesa.so.0", RTLD_LAZY);
    __PFNGLXMAINPROC start = mesa ? (__PFNGLXMAINPROC)dlsym(mesa, __GLX_MAIN_PROTO_NAME) : NULL;
    if (!start || !start(version, exports, vendor, imports))
        return False;
    find_in_mesa = imports->getProcAddress;
    imports->getProcAddress = find;
    return True;
}
