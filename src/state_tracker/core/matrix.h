/* 4 x 4 matrices, stored by columns as GL stores them. Results may alias arguments. */
#pragma once

#include "u_macros.h"

struct st_matrix {
    float m[16];
};

extern const struct st_matrix st_identity_matrix;

bool st_matrix_is_identity(const struct st_matrix *matrix);
void st_matrix_multiply(struct st_matrix *result, const struct st_matrix *left,
                        const struct st_matrix *right);
void st_matrix_transpose(struct st_matrix *result, const struct st_matrix *matrix);
/* A singular matrix gives the identity, and false. */
bool st_matrix_invert(struct st_matrix *result, const struct st_matrix *matrix);
/* result = matrix * vector */
void st_matrix_transform(float result[4], const struct st_matrix *matrix, const float vector[4]);
/* result = plane * inverse(matrix), which carries a plane along with the points. */
void st_matrix_transform_plane(double result[4], const struct st_matrix *matrix,
                               const double plane[4]);
