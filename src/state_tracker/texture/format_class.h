/* Which internal formats may stand for each other's bits: in views, copies and image units.
 *
 * Formats of one class are stored alike, texel for texel, so a store serves them all. Only the
 * layouts of imported images differ from their classes'. */
#pragma once

#include "texture/internal_format.h"

/* GL_VIEW_CLASS_*, or GL_NONE. An unsized format has the class of what it is stored as. */
GLenum st_format_view_class(const struct st_internal_format *format);
/* Whether they are the same, in effect, or are of one view class. */
bool st_formats_are_compatible(const struct st_internal_format *a,
                               const struct st_internal_format *b);
/* The same, or one is compressed and its blocks are as large as the texels of the other. */
bool st_formats_can_be_copied(const struct st_internal_format *a,
                              const struct st_internal_format *b);
/* GL_IMAGE_CLASS_*, or GL_NONE if the context's image units do not take the format. */
GLenum st_format_image_class(const struct st_context *ctx, const struct st_internal_format *format);
