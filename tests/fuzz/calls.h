/* The GL functions that the fuzzer calls, as describe_calls.py lists them, and their arguments. */
#pragma once

#include "gl_api.h"
#include "st_api.h"

enum kind {
    KIND_ENUM,
    KIND_BITS,
    KIND_NAME,
    KIND_INTEGER,
    KIND_OFTEN_ZERO,
    KIND_GRID_INDEX,
    KIND_REAL,
    KIND_PARAMETER, /* an enum or a number */
    KIND_SIZE,      /* of something that the caller must supply, so never large */
    KIND_BYTE_SIZE,

    KIND_NULL,
    KIND_OUTPUT,
    KIND_BYTES,
    KIND_ENUMS,
    KIND_NAMES,
    KIND_INTEGERS,
    KIND_SIZES,
    KIND_FLOATS,
    KIND_DOUBLES,
    KIND_STRING,
    KIND_STRINGS,
    KIND_VERTICES,
    KIND_INDICES,
    KIND_INDEX_POINTERS,
};

enum { MAX_PARAMETERS = 15 };

struct parameter {
    enum kind kind;
    unsigned enum_count;
    const GLenum *enums;
};

/* Each member is set, and the call takes the one of its parameter's type. */
struct argument {
    int64_t integer;
    double real;
    float single;
    const void *pointer;
};

struct call {
    const char *name;
    void (*invoke)(st_proc function, const struct argument *arguments);
    unsigned parameter_count;
    struct parameter parameters[MAX_PARAMETERS];
};

extern const struct call calls[];
extern const size_t call_count;

/* The fuzzer's input, which reads as zeros after its end. */
struct choices {
    const uint8_t *next, *end;
};

/* A number below `count`, which is at most 65536. */
unsigned choose(struct choices *choices, unsigned count);
/* False if every value would make the call a fault of the caller's. */
bool choose_argument(struct choices *choices, const struct parameter *parameter,
                     struct argument *argument);
