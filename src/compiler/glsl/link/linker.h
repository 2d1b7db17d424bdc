/* The linker joins each stage's shaders, checks the interfaces between stages, and has each stage
 * lowered, last stage first. Whatever lowering never touches is inactive: uniforms, textures,
 * attributes and the components of varyings get their places on first use. */
#pragma once

#include "builtin.h"
#include "memory_layout.h"

enum { NO_LOCATION = 0 }; /* the position's, so never a user varying's */

/* A global variable or block, over all the shaders that declare it. */
struct global {
    const char *name;            /* of a block, its block name */
    struct variable declaration; /* merged, with a size for every array */
    uint8_t stages;              /* those that use it; 0 while inactive */

    uint32_t offset;         /* in words, of a uniform; the first slot of an attribute or output */
    uint32_t first_block;    /* of a uniform block */
    struct global *producer; /* the output that feeds an input */
    uint8_t *locations;      /* by component, of a user varying's output */
    bool *stored;            /* by component, of an output */
    bool *captured_floats;   /* by component; NULL unless transform feedback records the output */
    struct place *place;     /* in the stage being lowered */
    struct global *next;
};

struct global_list {
    struct global *first, *last;
    struct table by_name;
};

struct linked_function {
    const struct function *definition; /* NULL if no shader of the stage has one */
    struct unit *unit;                 /* the definition's */
    enum { FUNCTION_UNSEEN, FUNCTION_OPEN, FUNCTION_MEASURED } state;
    uint32_t inlined_size;
    struct linked_function *next_overload;
};

/* One shader. The arrays are indexed by its ids. */
struct unit {
    const struct glsl_shader *shader;
    struct global **globals;
    struct linked_function *functions;
    struct place **locals;
};

struct stage {
    enum ir_stage kind;
    LIST_OF(struct unit) units; /* none if the program lacks the stage */
    struct global_list globals; /* all but uniforms */
    const struct linked_function *main;
    struct ir_geometry_info geometry;

    LIST_OF(struct glsl_sampler) samplers;
    LIST_OF(uint32_t) blocks;
    LIST_OF(struct shader_state) state;
    uint32_t uniform_components, block_count;
    uint32_t varying_components; /* of its outputs */
    uint32_t attribute_slots;
};

struct linker {
    struct job *job;
    const struct glsl_link_options *options;
    struct glsl_program *program;
    struct stage stages[GLSL_STAGE_COUNT];
    struct global_list uniforms;
    LIST_OF(uint32_t) default_block;
    struct table constant_tables;
    uint32_t block_count;
};

void link_error(struct linker *linker, const char *format, ...) PRINTF_LIKE(2, 3);
_Noreturn void link_fatal(struct linker *linker, const char *format, ...) PRINTF_LIKE(2, 3);

#define FOR_EACH_GLOBAL(item, list) \
    for (struct global *item = (list)->first; item; item = item->next)

/* globals.c */
void merge_globals(struct linker *linker, struct stage *stage);
/* Gives sizes to the arrays that have none. */
void size_globals(struct linker *linker, struct global_list *list, unsigned input_vertices);
struct global *find_global(const struct global_list *list, const char *name);
struct global *find_block(struct linker *linker, const struct global_list *list,
                          enum storage storage, const char *name);
bool global_is_written(const struct stage *stage, const char *name);
/* Compares types from different shaders. `qualifiers` are those in which members must agree. */
bool types_match(const struct type *a, const struct type *b, uint64_t qualifiers);

/* functions.c */
void resolve_functions(struct linker *linker, struct stage *stage);

/* stage.c: the rules that concern one stage as a whole. */
void check_stage(struct linker *linker, struct stage *stage);

/* varyings.c */
void match_stages(struct linker *linker, struct stage *producer, struct stage *consumer);
/* 4 * slot + component, assigned on first use. */
unsigned varying_location(struct linker *linker, struct stage *producer, struct global *output,
                          uint32_t component);

/* feedback.c */
void link_feedback(struct linker *linker, struct stage *stage);

/* uniforms.c */
void number_blocks(struct linker *linker);
void activate_uniform(struct linker *linker, struct stage *stage, struct global *uniform);
/* These return an index into the stage's own list, adding to it if need be. */
unsigned stage_sampler(struct linker *linker, struct stage *stage, uint32_t word,
                       const struct type *type);
unsigned stage_block(struct linker *linker, struct stage *stage, uint32_t block);
unsigned stage_state(struct linker *linker, struct stage *stage, struct shader_state state);
/* Puts constants in the default block, for indexing. Returns their offset in words. */
uint32_t constant_table(struct linker *linker, const struct expr *constant);
void list_uniforms(struct linker *linker);
struct glsl_resource describe_resource(const char *name, const struct type *type);

/* locations.c. Attributes are lowered with provisional slots, and renumbered afterwards. */
void activate_attribute(struct linker *linker, struct stage *stage, struct global *attribute);
void assign_attributes(struct linker *linker, struct stage *stage, struct ir_program *ir);
void assign_outputs(struct linker *linker, struct stage *stage);

/* The slot and component of an attribute or a fragment output, from its first slot. */
static inline unsigned slotted_location(const struct global *global, uint32_t component)
{
    unsigned rows = type_without_array(global->declaration.type)->rows;
    return 4 * (global->offset + component / rows) + component % rows;
}
