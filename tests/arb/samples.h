/* Programs that between them use most of the grammar. Fuzzing starts here too. */
#pragma once

#define VP "!!ARBvp1.0\n"
#define FP "!!ARBfp1.0\n"

static const char *const valid_programs[] = {
    VP "END and anything after it",
    VP "# comment\rTEMP a$, _b; MOV a$, -.5e+1; MOV _b.xw, {1, -2}.wzyx; END",
    VP "PARAM m[] = {state.matrix.texture[7].invtrans.row[1..2], 3, program.env[0..3]};"
       "ADDRESS a; ARL a.x, vertex.attrib[1].y; MOV result.color.back.secondary, m[a.x - 1]; END",
    VP "OPTION ARB_position_invariant; OUTPUT o = result.pointsize; ALIAS p = o;"
       "MOV p, state.light[1].spot.direction.w; END",
    FP "OPTION ARB_fragment_program_shadow; OPTION ARB_fog_exp2; TEMP t;"
       "TXP_SAT t.rg, fragment.texcoord, texture[3], SHADOW2D; KIL -t; SWZ result.color, t, 0, -1, "
       "r, -a;"
       "END",
    VP "ATTRIB n = vertex.normal; PARAM c = {0.5, 2, -3, 1e9}; TEMP t, u; ABS t, n; DP3 u, t, c;"
       "DP4 t.x, u, state.matrix.mvp.row[0]; DPH t.y, u, c; DST u, t, c; EX2 t, u.x; EXP u, t.y;"
       "FLR t, u; FRC u, t; LG2 t, u.z; LIT u, t; LOG t, u.w; MAX u, t, c; MIN t, u, vertex.color;"
       "POW u, t.x, c.y; RCP t, u.x; RSQ u, t.y; SGE t, u, c; SLT u, t, state.material.diffuse;"
       "SUB t, u, state.texgen[1].eye.s; XPD result.texcoord[1], t, state.lightprod[0].ambient;"
       "MAD result.position, vertex.position, state.fog.params, program.local[1]; END",
    FP
    "OPTION ARB_draw_buffers; OPTION ARB_fragment_coord_origin_upper_left; TEMP t, u;"
    "TEX t, fragment.position, texture[1], CUBE; TXB u, t, texture[2], 3D; CMP t, u, t, -u;"
    "TEX u, t, texture, RECT; COS t, u.x; SIN u, t.y; SCS t.xy, u.z; MUL u, t, fragment.fogcoord;"
    "LRP result.color[1], t, u, state.texenv[1].color; ADD result.depth.z, t, state.depth.range;"
    "END",
};
