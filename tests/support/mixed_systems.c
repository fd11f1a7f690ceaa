#include "tests/support/mixed_systems.h"

#include "sim/random.h"

#include <stdio.h>
#include <stdlib.h>

enum { WIDEST = 6, STATIONS = 3, STEPS = 3 };

static ll_system read_back(FILE *text, char **buffer)
{
    fclose(text);
    const ll_system system = system_from_text("%s", *buffer);
    free(*buffer);
    return system;
}

static int between(ll_random *random, int low, int high)
{
    return low + (int)(ll_random_word(random) % (uint64_t)(high - low + 1));
}

static bool sometimes(ll_random *random, int feature)
{
    return between(random, 0, 1) && feature;
}

static void write_class(FILE *text, ll_random *random, int capacity, int features)
{
    static const char *const kinds[] = {"elastic", "adaptive", "stream"};
    const int bandwidth = between(random, 2, WIDEST);
    const int kind = between(random, 0, features & EQUALISED ? 1 : 2);
    const double load = 0.1 * between(random, 2, 7) * capacity / bandwidth;
    fprintf(text, "bandwidth = %d; kind = \"%s\"; ", bandwidth,
            kinds[features & FLEXIBLE ? kind : 2]);
    fprintf(text, "holding = %g; ", 0.5 * between(random, 1, 4));
    if (sometimes(random, features & SOURCES))
        fprintf(text, "sources = %d; idle_load = %g; ", between(random, 1, 20), load);
    else
        fprintf(text, "load = %g; ", load);
    if (features & EQUALISED)
        fprintf(text, "reservation = %d; ", WIDEST - bandwidth);
    else if (sometimes(random, features & RESERVATION))
        fprintf(text, "reservation = %d; ", between(random, 1, 3));
    if (sometimes(random, features & SHAPES))
        fprintf(text, "distribution = { kind = \"gamma\"; cv = %g; }; ",
                0.3 * between(random, 1, 4));
    if (sometimes(random, features & MODES))
        fprintf(text, "retries = ({ bandwidth = %d; }); ", between(random, 1, bandwidth - 1));
    else if (sometimes(random, features & MODES))
        fprintf(text, "thresholds = ({ above = %d; bandwidth = 1; }); ",
                between(random, 2, capacity - 1));
}

ll_system mixed_link(int seed, int features)
{
    ll_random random;
    ll_random_start(&random, (uint64_t)seed, 0);
    char *buffer;
    size_t size;
    FILE *text = open_memstream(&buffer, &size);
    const int capacity = between(&random, 10, features & SMALL ? 12 : 30);
    const int spare = between(&random, 1, features & SMALL ? 4 : 10);
    fprintf(text, "link = { capacity = %d; limit = %d; }; classes = (", capacity,
            capacity + (features & COMPRESSION ? spare : 0));
    for (int k = 0; k < CLASSES; k++) {
        fprintf(text, "%s{ name = \"c%d\"; ", k ? "," : "", k);
        write_class(text, &random, capacity, features);
        fputs("}", text);
    }
    fputs(");", text);
    return read_back(text, &buffer);
}

static void write_route(FILE *text, ll_random *random)
{
    static const char *const routes[] = {"\"A\"", "\"B\"", "\"B\", \"A\""};
    fprintf(text, "route = [%s]; ", routes[between(random, 0, 2)]);
    fprintf(text, "bandwidth = %d; ", between(random, 1, 2));
    fprintf(text, "reservation = %d; ", between(random, 0, 1));
}

/* The first step is at a station. The second may go back to either of the two. */
static void write_steps(FILE *text, ll_random *random)
{
    fputs("steps = (", text);
    for (int s = 0; s < STEPS; s++) {
        fprintf(text, "%s{ name = \"s%d\"; ", s ? "," : "", s);
        fprintf(text, "holding = %g; ", 0.5 * between(random, 1, 4));
        if (s > 0 && between(random, 0, 1))
            write_route(text, random);
        else
            fprintf(text, "station = \"q%d\"; ", between(random, 0, STATIONS - 1));
        if (s == 1)
            fprintf(text,
                    "next = ({ to = \"s%d\"; probability = 0.25; },"
                    "        { to = \"s2\"; probability = 0.75; });",
                    between(random, 0, 1));
        fputs("}", text);
    }
    fputs(");", text);
}

ll_system mixed_network(int seed, bool is_open)
{
    static const char *const kinds[] = {"kind = \"delay\";", "kind = \"fcfs\";", "kind = \"ps\";",
                                        "kind = \"fcfs\"; servers = 2;",
                                        "kind = \"ps\"; servers = 2;"};
    ll_random random;
    ll_random_start(&random, (uint64_t)seed, 0);
    char *buffer;
    size_t size;
    FILE *text = open_memstream(&buffer, &size);
    fputs("links = ({ name = \"A\"; capacity = 3; }, { name = \"B\"; capacity = 4; });", text);
    fprintf(text, "classes = ({ name = \"a\"; idle_load = 1; sources = %s; ",
            between(&random, 0, 1) ? "3" : "\"infinite\"");
    write_route(text, &random);
    fputs("}); stations = (", text);
    for (int at = 0; at < STATIONS; at++)
        fprintf(text, "%s{ name = \"q%d\"; %s }", at ? "," : "", at, kinds[between(&random, 0, 4)]);
    fprintf(text, "); chains = ({ name = \"c\"; population = %d; ", between(&random, 1, 3));
    write_steps(text, &random);
    fprintf(text, "}, { name = \"d\"; %s; ", is_open ? "rate = 0.1" : "population = 2");
    write_steps(text, &random);
    fputs("});", text);
    return read_back(text, &buffer);
}
