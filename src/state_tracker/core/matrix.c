/* 4 x 4 matrices. */
#include "core/matrix.h"
#include "u_simd.h"

#include <math.h>

const struct st_matrix st_identity_matrix = {{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}};

bool st_matrix_is_identity(const struct st_matrix *matrix)
{
    for (unsigned i = 0; i < 16; i++)
        if (matrix->m[i] != st_identity_matrix.m[i])
            return false;
    return true;
}

static float4 combine_columns(const float4 columns[4], const float weights[4])
{
    return columns[0] * weights[0] + columns[1] * weights[1] + columns[2] * weights[2] +
           columns[3] * weights[3];
}

void st_matrix_multiply(struct st_matrix *result, const struct st_matrix *left,
                        const struct st_matrix *right)
{
    float4 columns[4], product[4];
    memcpy(columns, left, sizeof columns);
    for (size_t i = 0; i < 4; i++)
        product[i] = combine_columns(columns, &right->m[4 * i]);
    memcpy(result, product, sizeof product);
}

void st_matrix_transform(float result[4], const struct st_matrix *matrix, const float vector[4])
{
    float4 columns[4];
    memcpy(columns, matrix, sizeof columns);
    float4 product = combine_columns(columns, vector);
    memcpy(result, &product, sizeof product);
}

void st_matrix_transpose(struct st_matrix *result, const struct st_matrix *matrix)
{
    struct st_matrix original = *matrix;
    for (unsigned i = 0; i < 16; i++)
        result->m[i] = original.m[i % 4 * 4 + i / 4];
}

/* The adjugate, from the 2 x 2 minors of the first two and the last two columns. Doubles have the
 * range for the determinant of any matrix of floats. */
static bool invert(double inverse[16], const struct st_matrix *matrix)
{
    double m[4][4], low[4][4], high[4][4];
    for (unsigned i = 0; i < 16; i++)
        m[i / 4][i % 4] = matrix->m[i];
    for (unsigned a = 0; a < 4; a++) {
        for (unsigned b = a + 1; b < 4; b++) {
            low[a][b] = m[0][a] * m[1][b] - m[0][b] * m[1][a];
            high[a][b] = m[2][a] * m[3][b] - m[2][b] * m[3][a];
        }
    }

    static const uint8_t other_rows[4][3] = {{1, 2, 3}, {0, 2, 3}, {0, 1, 3}, {0, 1, 2}};
    for (unsigned row = 0; row < 4; row++) {
        unsigned a = other_rows[row][0], b = other_rows[row][1], c = other_rows[row][2];
        for (unsigned column = 0; column < 4; column++) {
            const double *partner = m[column ^ 1];
            double(*minors)[4] = column < 2 ? high : low;
            double minor =
                partner[a] * minors[b][c] - partner[b] * minors[a][c] + partner[c] * minors[a][b];
            inverse[4 * row + column] = (row + column) % 2 ? 0 - minor : minor;
        }
    }

    double determinant =
        m[0][0] * inverse[0] + m[0][1] * inverse[4] + m[0][2] * inverse[8] + m[0][3] * inverse[12];
    bool invertible = determinant != 0 && isfinite(determinant);
    for (unsigned i = 0; i < 16; i++)
        inverse[i] = invertible ? inverse[i] / determinant : st_identity_matrix.m[i];
    return invertible;
}

bool st_matrix_invert(struct st_matrix *result, const struct st_matrix *matrix)
{
    double inverse[16];
    bool invertible = invert(inverse, matrix);
    for (unsigned i = 0; i < 16; i++)
        result->m[i] = (float)inverse[i];
    return invertible;
}

void st_matrix_transform_plane(double result[4], const struct st_matrix *matrix,
                               const double plane[4])
{
    double inverse[16], product[4] = {0};
    invert(inverse, matrix);
    for (unsigned i = 0; i < 16; i++)
        product[i / 4] += plane[i % 4] * inverse[i];
    memcpy(result, product, sizeof product);
}
