/* The parameters of textures and sampler objects, from one table. */
#pragma once

#include "texture/texture_object.h"

/* How a command passes its values. */
enum value_form {
    FORM_FLOAT,
    FORM_INT,      /* colours are normalised */
    FORM_PURE_INT, /* colours keep their bits */
    FORM_PURE_UINT,
    FORM_SCALAR = BIT(2),  /* a flag: there is only one value */
    FORM_BY_NAME = BIT(3), /* a flag: the command names the texture */
};

/* `texture` is the owner of `params`, or NULL for a sampler object. Errors are raised. */
void parameter_set(struct st_context *ctx, struct st_texture *texture,
                   struct st_sampler_params *params, GLenum name, unsigned form,
                   const void *values);
void parameter_get(struct st_context *ctx, const struct st_texture *texture,
                   const struct st_sampler_params *params, GLenum name, unsigned form,
                   void *values);
