/* The linker joins each stage's shaders and checks the interfaces between stages. lower/ then turns
 * each stage into IR, last stage first; it calls the linker, and the linker never calls it.
 *
 * Whatever lowering never touches is inactive: uniforms, textures, attributes and the words of
 * varyings get their places on first use. The lists that the API shows are made at the end. */
#pragma once

#include "builtin.h"
#include "memory_layout.h"
#include "u_leniency.h"

enum {
    NO_LOCATION = 0, /* a built-in's, so never a user varying's */
    /* No stage writes those from here on, so they read as zero. */
    FIRST_SPARE_LOCATION = 4 * SHADER_SLOT_GENERIC0 + SHADER_MAX_VARYING_COMPONENTS,
    LAST_SPARE_LOCATION = 4 * IR_SLOT_COUNT - 1,
};

enum captured_word { NOT_CAPTURED, CAPTURED_WORD, CAPTURED_HIGH_WORD };

/* A global variable or block, over all the shaders that declare it. */
struct global {
    const char *name;            /* of a block, its block name */
    struct variable declaration; /* merged, with a size for every array */
    uint8_t stages;              /* those that use it; 0 while inactive */

    /* The first word of a uniform or a shared variable, the first location of a subroutine
     * uniform, or the first slot of an attribute or a fragment output. */
    uint32_t offset;
    uint32_t first_block;    /* among the uniform blocks, or among the storage blocks */
    int32_t location;        /* for the API, of an attribute or a fragment output; else -1 */
    struct global *producer; /* the output that feeds an input */
    bool unfed;              /* an input that is used, though nothing feeds it */
    uint8_t spare_location;  /* that it reads instead, if it matters whether that is dead code */
    uint8_t *locations;      /* by word of one vertex, of a user varying that has been packed */
    bool *stored;            /* by word, of an output */
    uint8_t *captured;       /* enum captured_word, if transform feedback records any of it */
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

struct subroutine {
    uint32_t index;
    struct linked_function *function;
};

/* One shader. The arrays are indexed by its ids. */
struct unit {
    const struct glsl_shader *shader;
    struct global **globals;
    struct linked_function *functions;
    struct place **locals;
};

/* How many words of user varyings have their places, on one side of a stage. */
struct packed_words {
    uint32_t of_vertex, of_patch;
};

typedef LIST_OF(struct glsl_sampler) sampler_list;
typedef LIST_OF(uint32_t) number_list;

struct linked_stage {
    enum ir_stage kind;
    LIST_OF(struct unit) units;           /* none if the program lacks the stage */
    struct linked_stage *previous, *next; /* among those that it has */
    struct global_list globals;           /* all but uniforms and buffers */
    const struct linked_function *main;
    LIST_OF(struct subroutine) subroutines;
    struct ir_modes modes;

    sampler_list samplers, images;
    number_list blocks, storage_blocks;
    LIST_OF(struct shader_state) state;
    uint32_t uniform_words, block_count, storage_block_count, shared_words, attribute_slots;
    struct packed_words inputs, outputs;
    bool passes_output_total; /* of a geometry shader, once that has been reported */
};

struct linker {
    struct job *job;
    const struct glsl_link_options *options;
    struct glsl_program *program;
    struct linked_stage stages[GLSL_STAGE_COUNT], *first, *last;
    struct global_list uniforms; /* and storage blocks */
    number_list default_block;
    struct table constant_tables;
    LIST_OF(struct glsl_resource) resources[GLSL_INTERFACE_COUNT];
};

#define FOR_EACH_GLOBAL(item, list) \
    for (struct global *item = (list)->first; item; item = item->next)
#define FOR_EACH(item, list)                               \
    for (__typeof__(&*(list)->items) item = (list)->items; \
         item && item < (list)->items + (list)->count; item++)

/* link.c: the steps, in order. Each stage is lowered between the middle two. */
void link_shaders_together(struct linker *linker);
void place_outputs(struct linker *linker, struct linked_stage *stage);
void finish_stage(struct linker *linker, struct linked_stage *stage);
void finish_program(struct linker *linker);

/* report.c */
void link_error(struct linker *linker, const char *format, ...) PRINTF_LIKE(2, 3);
_Noreturn void link_fatal(struct linker *linker, const char *format, ...) PRINTF_LIKE(2, 3);
/* A warning about `name`, or an error if leniencies are refused. */
void link_lenient(struct linker *linker, enum leniency leniency, const char *name);

/* globals.c */
void merge_globals(struct linker *linker, struct linked_stage *stage);
struct global *find_global(const struct global_list *list, const char *name);
struct global *find_block(struct linker *linker, const struct global_list *list,
                          enum storage storage, const char *name);
bool global_is_written(const struct linked_stage *stage, const char *name);

/* link_types.c. Types from different shaders match if they are declared alike. `qualifiers` are
 * those in which members must agree. */
bool types_match(const struct type *a, const struct type *b, uint64_t qualifiers);
bool types_match_but_for_names(const struct type *a, const struct type *b, uint64_t qualifiers);
/* Whether the values agree, for each of `layouts`. */
bool layouts_match(const struct layout_values *a, const struct layout_values *b, uint64_t layouts);
/* Copies the values of `layouts`. */
void copy_layouts(struct layout_values *to, const struct layout_values *from, uint64_t layouts);
/* A block's members record how they are used, so a merged declaration needs its own. */
const struct type *copy_block_type(struct job *job, const struct type *type);
/* Gives sizes to the arrays that have none. `stage` is NULL for the uniforms. */
void size_globals(struct linker *linker, const struct linked_stage *stage,
                  struct global_list *list);

/* functions.c */
void resolve_functions(struct linker *linker, struct linked_stage *stage);

/* subroutines.c */
void number_subroutines(struct linker *linker, struct linked_stage *stage);
/* Whether the function can be chosen for uniforms of the subroutine type with this name. */
bool subroutine_has_type(const struct subroutine *subroutine, const char *type_name);
void place_subroutine_uniforms(struct linker *linker, struct linked_stage *stage);

/* stage.c: the rules that concern one stage as a whole. */
void check_stage(struct linker *linker, struct linked_stage *stage);

/* varyings.c */
void match_stages(struct linker *linker, struct linked_stage *consumer);
void check_unfed_inputs(struct linker *linker, const struct linked_stage *stage);

/* packing.c. These give 4 * slot + component for a word of one vertex or of the patch, and assign
 * it on first use. NO_LOCATION means that an input reads zero. */
unsigned pack_word(struct linker *linker, struct linked_stage *stage, struct global *varying,
                   uint32_t word);
unsigned input_location(struct linker *linker, struct linked_stage *stage, struct global *input,
                        uint32_t word);
unsigned builtin_location(const struct builtin_variable *builtin, uint32_t word);
/* Packs the inputs or the outputs at once, for a stage of another program to meet. */
struct glsl_varyings pack_open_side(struct linker *linker, struct linked_stage *stage,
                                    enum storage storage);
/* Refuses declared locations that overlap or do not exist. */
void check_varying_locations(struct linker *linker, const struct linked_stage *stage,
                             enum storage storage);

/* wiring.c: 4 * location + component for a word of a varying that declares its location. */
unsigned declared_location(const struct glsl_varying *varying, uint32_t word);

/* feedback.c */
void link_feedback(struct linker *linker, struct linked_stage *stage);

/* resources.c */
void number_blocks(struct linker *linker);
/* In bytes, of one block of the variable. */
uint64_t block_size(const struct variable *variable);
/* For a stage's first use of a global: gives it storage, and counts it against the limits. */
void activate_global(struct linker *linker, struct linked_stage *stage, struct global *global);
void allocate_uniform(struct linker *linker, struct global *uniform);
/* The uniform's type, without the elements at the end of an array that nothing can read. */
const struct type *active_part(struct job *job, const struct variable *uniform);
/* These return an index into the stage's own list, adding to it if need be. The elements of an
 * array of samplers that has a variable index get consecutive ones. */
unsigned stage_sampler(struct linker *linker, struct linked_stage *stage, uint32_t word,
                       const struct type *type);
unsigned stage_image(struct linker *linker, struct linked_stage *stage, uint32_t word,
                     const struct type *type);
unsigned stage_block(struct linker *linker, struct linked_stage *stage, uint32_t block);
unsigned stage_storage_block(struct linker *linker, struct linked_stage *stage, uint32_t block);
unsigned stage_state(struct linker *linker, struct linked_stage *stage, struct shader_state state);
/* Puts constants in the default block, for indexing. Returns their offset in words. */
uint32_t constant_table(struct linker *linker, const struct expr *constant);

/* locations.c. Attributes are lowered with provisional slots, and renumbered afterwards. */
void activate_attribute(struct linker *linker, struct linked_stage *stage,
                        struct global *attribute);
void assign_attributes(struct linker *linker, struct linked_stage *stage, struct ir_program *ir);
void assign_fragment_outputs(struct linker *linker, struct linked_stage *stage);
/* 4 * slot + component for a word of an attribute or a fragment output. */
unsigned slotted_location(const struct global *global, uint32_t word);

/* uniforms.c, uniform_locations.c, counters.c and interface.c make the API's lists. */
void list_uniforms(struct linker *linker);
void list_counters(struct linker *linker);
void list_interface(struct linker *linker, const struct linked_stage *stage, enum storage storage);

/* Uniform locations, or one stage's subroutine uniform locations. Reserve first, then find. */
struct location_space {
    const char *what;
    uint32_t limit;
    bool *reserved; /* NULL while none is */
    uint32_t next;  /* the search goes on from here */
    uint32_t end;   /* one more than the highest in use */
};

/* Takes the locations that the declaration chose, and returns them. */
struct glsl_range reserve_locations(struct linker *linker, struct location_space *space,
                                    const struct global *uniform);
uint32_t find_locations(struct linker *linker, struct location_space *space, const char *name,
                        uint32_t count);

/* The type that one vertex has. */
static inline const struct type *type_per_vertex(const struct variable *variable)
{
    return variable->arrayed ? variable->type->element : variable->type;
}

static inline bool is_user_variable(const struct global *global, enum storage storage)
{
    return global->declaration.storage == storage && !global->declaration.builtin;
}

/* Whether an input or output belongs to the whole patch. */
static inline bool is_per_patch(const struct linked_stage *stage, const struct variable *variable)
{
    enum ir_stage side =
        variable->storage == STORAGE_OUTPUT ? IR_STAGE_TESS_CONTROL : IR_STAGE_TESS_EVALUATION;
    return stage->kind == side && !variable->arrayed &&
           !(variable->builtin && variable->builtin->source != SOURCE_LOCATION);
}
