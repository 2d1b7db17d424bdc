/* Drives a fuzz target without libFuzzer, and so without a special build.
 *
 * usage: fuzz_NAME COUNT [FIRST]     runs the seeds, then COUNT numbered mutants of them
 *        fuzz_NAME --seeds FOLDER    writes the seeds there
 *        fuzz_NAME --run FILE...     runs inputs that libFuzzer saved */
#include "target.h"
#include "u_array.h"
#include "u_hash.h"
#include "words.h"

#include <ctype.h>
#include <limits.h>
#include <signal.h>
#include <unistd.h>

enum { LARGEST_INPUT = 1 << 16 };

struct input {
    size_t size;
    uint8_t bytes[LARGEST_INPUT];
};

static ARRAY_OF(struct input *) seeds;
static char running[64];

static void add_seed(const void *data, size_t size)
{
    struct input *seed = malloc(sizeof *seed);
    require(seed && size && size <= LARGEST_INPUT && ARRAY_PUSH(&seeds, seed),
            "a seed does not fit");
    seed->size = size;
    memcpy(seed->bytes, data, size);
}

/* Changes a byte, or edits a word with the help of some seed. */
static void mutate(struct input *input, uint64_t random)
{
    struct input *donor = seeds.items[hash_mix(1, random) % seeds.count];
    struct text_bytes text = {input->bytes, input->size};
    if (random % 8 == 0)
        text.bytes[hash_mix(2, random) % text.size] = random >> 8;
    else
        edit_words(&text, LARGEST_INPUT, (struct text_bytes){donor->bytes, donor->size}, random);
    input->size = text.size;
}

/* On a copy of the exact size, so that a sanitizer sees a read past the end. */
static void run(const struct input *input)
{
    uint8_t *copy = malloc(input->size);
    require(copy, "out of memory");
    LLVMFuzzerTestOneInput(memcpy(copy, input->bytes, input->size), input->size);
    free(copy);
}

static void name_the_input(int number)
{
    if (write(STDERR_FILENO, running, strlen(running)) >= 0)
        raise(number);
}

static void run_mutants(unsigned long count, unsigned long first)
{
    static struct input mutant;
    const struct sigaction action = {.sa_handler = name_the_input, .sa_flags = SA_RESETHAND};
    sigaction(SIGABRT, &action, NULL);
    for (size_t i = 0; !first && i < seeds.count; i++) {
        snprintf(running, sizeof running, "in seed %zu\n", i);
        run(seeds.items[i]);
    }
    for (unsigned long number = first; number < first + count; number++) {
        const struct input *seed = seeds.items[number % seeds.count];
        memcpy(&mutant, seed, offsetof(struct input, bytes) + seed->size);
        for (unsigned edit = 0; edit <= number / seeds.count % 3; edit++)
            mutate(&mutant, hash_mix(hash_mix(0, number), edit));
        snprintf(running, sizeof running, "in mutant %lu\n", number);
        run(&mutant);
    }
    printf("%zu seeds and %lu mutants\n", seeds.count, count);
}

static void write_seeds(const char *folder)
{
    for (size_t i = 0; i < seeds.count; i++) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/seed%zu", folder, i);
        FILE *file = fopen(path, "w");
        require(file && fwrite(seeds.items[i]->bytes, seeds.items[i]->size, 1, file) &&
                    !fclose(file),
                "cannot write a seed");
    }
}

static void run_files(char **paths)
{
    static struct input input;
    for (; *paths; paths++) {
        FILE *file = fopen(*paths, "r");
        require(file, "cannot read an input");
        input.size = fread(input.bytes, 1, LARGEST_INPUT, file);
        fclose(file);
        run(&input);
    }
}

int main(int argc, char **argv)
{
    list_seeds(add_seed);
    if (argc == 3 && strcmp(argv[1], "--seeds") == 0) {
        write_seeds(argv[2]);
    } else if (argc > 2 && strcmp(argv[1], "--run") == 0) {
        run_files(argv + 2);
    } else if (argc > 1 && isdigit(argv[1][0])) {
        run_mutants(strtoul(argv[1], NULL, 10), argc > 2 ? strtoul(argv[2], NULL, 10) : 0);
    } else {
        fprintf(stderr, "usage: %s COUNT [FIRST] | --seeds FOLDER | --run FILE...\n", argv[0]);
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
