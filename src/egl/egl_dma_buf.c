/* EGL_EXT_image_dma_buf_import and its _modifiers, for linear images of one plane. */
#include "egl_private.h"
#include "fourcc.h"
#include "shared_buffer.h"

#define MODIFIER_LINEAR UINT64_C(0)
#define MODIFIER_IMPLICIT (BIT64(56) - 1)

/* Those up to FIELD_PITCH must be given. */
enum field {
    FIELD_WIDTH,
    FIELD_HEIGHT,
    FIELD_FOURCC,
    FIELD_FILE,
    FIELD_OFFSET,
    FIELD_PITCH,
    FIELD_MODIFIER_LOW,
    FIELD_MODIFIER_HIGH,
    FIELD_OTHER_PLANE,
    FIELD_IGNORED,
    FIELD_COUNT
};

static const struct attribute_range {
    EGLAttrib first, last;
    enum field field;
    EGLAttrib least, greatest; /* the values allowed, unless both are 0 */
} ranges[] = {
#define ONLY(name) name, name
    {ONLY(EGL_WIDTH), FIELD_WIDTH},
    {ONLY(EGL_HEIGHT), FIELD_HEIGHT},
    {ONLY(EGL_LINUX_DRM_FOURCC_EXT), FIELD_FOURCC},
    {ONLY(EGL_DMA_BUF_PLANE0_FD_EXT), FIELD_FILE},
    {ONLY(EGL_DMA_BUF_PLANE0_OFFSET_EXT), FIELD_OFFSET},
    {ONLY(EGL_DMA_BUF_PLANE0_PITCH_EXT), FIELD_PITCH},
    {ONLY(EGL_DMA_BUF_PLANE0_MODIFIER_LO_EXT), FIELD_MODIFIER_LOW},
    {ONLY(EGL_DMA_BUF_PLANE0_MODIFIER_HI_EXT), FIELD_MODIFIER_HIGH},
    {EGL_DMA_BUF_PLANE1_FD_EXT, EGL_DMA_BUF_PLANE2_PITCH_EXT, FIELD_OTHER_PLANE},
    {EGL_DMA_BUF_PLANE3_FD_EXT, EGL_DMA_BUF_PLANE3_PITCH_EXT, FIELD_OTHER_PLANE},
    {EGL_DMA_BUF_PLANE1_MODIFIER_LO_EXT, EGL_DMA_BUF_PLANE3_MODIFIER_HI_EXT, FIELD_OTHER_PLANE},
    {ONLY(EGL_IMAGE_PRESERVED), FIELD_IGNORED},
    {ONLY(EGL_YUV_COLOR_SPACE_HINT_EXT), FIELD_IGNORED, EGL_ITU_REC601_EXT, EGL_ITU_REC2020_EXT},
    {ONLY(EGL_SAMPLE_RANGE_HINT_EXT), FIELD_IGNORED, EGL_YUV_FULL_RANGE_EXT,
     EGL_YUV_NARROW_RANGE_EXT},
    {EGL_YUV_CHROMA_HORIZONTAL_SITING_HINT_EXT, EGL_YUV_CHROMA_VERTICAL_SITING_HINT_EXT,
     FIELD_IGNORED, EGL_YUV_CHROMA_SITING_0_EXT, EGL_YUV_CHROMA_SITING_0_5_EXT},
};

struct request {
    unsigned given; /* a bit for each field */
    EGLAttrib values[FIELD_COUNT];
};

static bool parse_attribute(struct request *request, EGLAttrib attribute, EGLAttrib value)
{
    for (const struct attribute_range *range = ranges; range < ranges + ARRAY_SIZE(ranges);
         range++) {
        if (attribute < range->first || attribute > range->last)
            continue;
        request->given |= BIT(range->field);
        request->values[range->field] = value;
        return !range->least || (value >= range->least && value <= range->greatest) ||
               egl_bad_value(attribute, value);
    }
    return egl_error(EGL_BAD_PARAMETER, "0x%lx is not an attribute", (long)attribute);
}

static bool check_request(const struct request *request)
{
    const EGLAttrib *values = request->values;
    unsigned required = BIT(FIELD_PITCH + 1) - 1;
    if ((request->given & required) != required)
        return egl_error(EGL_BAD_PARAMETER, "give the size, fourcc, descriptor, offset and pitch");
    if (!(request->given & BIT(FIELD_MODIFIER_LOW)) != !(request->given & BIT(FIELD_MODIFIER_HIGH)))
        return egl_error(EGL_BAD_PARAMETER, "give both halves of the modifier, or neither");
    if (!fourcc_to_format(values[FIELD_FOURCC]))
        return egl_error(EGL_BAD_MATCH, "fourcc 0x%x is not among eglQueryDmaBufFormatsEXT's",
                         (unsigned)values[FIELD_FOURCC]);
    if (request->given & BIT(FIELD_OTHER_PLANE))
        return egl_error(EGL_BAD_ATTRIBUTE, "the format has only one plane");
    uint64_t modifier =
        (uint64_t)values[FIELD_MODIFIER_HIGH] << 32 | (uint32_t)values[FIELD_MODIFIER_LOW];
    return modifier == MODIFIER_LINEAR || modifier == MODIFIER_IMPLICIT ||
           egl_error(EGL_BAD_MATCH, "the modifier must be DRM_FORMAT_MOD_LINEAR");
}

/* A number out of range stays out of range. */
static uint32_t narrow(EGLAttrib value)
{
    return value < 0 || value > INT32_MAX ? UINT32_MAX : (uint32_t)value;
}

bool egl_dma_buf_import(struct attrib_list attributes, struct st_image *image)
{
    struct request request = {0};
    for (EGLAttrib attribute, value; attrib_list_next(&attributes, &attribute, &value);)
        if (!parse_attribute(&request, attribute, value))
            return false;
    if (!check_request(&request))
        return false;
    const EGLAttrib *values = request.values;
    struct buffer_layout layout = {fourcc_to_format(values[FIELD_FOURCC]),
                                   narrow(values[FIELD_WIDTH]), narrow(values[FIELD_HEIGHT]),
                                   narrow(values[FIELD_PITCH]), narrow(values[FIELD_OFFSET])};
    const char *cause;
    enum st_status status = shared_buffer_import((int)values[FIELD_FILE], &layout, image, &cause);
    return status == ST_OK || egl_error(egl_image_error(status), "%s", cause);
}

static bool check_query(EGLint room, const void *list, const EGLint *count)
{
    if (room < 0)
        return egl_error(EGL_BAD_PARAMETER, "the length of the list is negative");
    return (!room || egl_check_output(list)) && egl_check_output(count);
}

EGLBoolean eglQueryDmaBufFormatsEXT(EGLDisplay dpy, EGLint max_formats, EGLint *formats,
                                    EGLint *num_formats)
{
    EGL_ENTER();
    if (!egl_display_get(dpy) || !check_query(max_formats, formats, num_formats))
        return EGL_FALSE;
    EGLint count = 0;
    for (; fourcc_at(count) && (!max_formats || count < max_formats); count++)
        if (max_formats)
            formats[count] = (EGLint)fourcc_at(count);
    *num_formats = count;
    return EGL_TRUE;
}

EGLBoolean eglQueryDmaBufModifiersEXT(EGLDisplay dpy, EGLint format, EGLint max_modifiers,
                                      EGLuint64KHR *modifiers, EGLBoolean *external_only,
                                      EGLint *num_modifiers)
{
    EGL_ENTER();
    if (!egl_display_get(dpy) || !check_query(max_modifiers, modifiers, num_modifiers))
        return EGL_FALSE;
    if (!fourcc_to_format(format))
        return egl_error(EGL_BAD_PARAMETER, "fourcc 0x%x is not supported", format);
    if (max_modifiers)
        modifiers[0] = MODIFIER_LINEAR;
    if (max_modifiers && external_only)
        external_only[0] = EGL_FALSE;
    *num_modifiers = 1;
    return EGL_TRUE;
}
