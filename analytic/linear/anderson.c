#include "analytic/linear/anderson.h"

#include "analytic/linear/large.h"

#include <assert.h>
#include <math.h>
#include <string.h>

/* Vectors are padded to whole blocks, whose loops compilers vectorize at -O2. */
enum { BLOCK = 8, MOST = LL_MOST_ANDERSON_DEPTH };

/* Long vectors are taken a piece at a time, so that each is read from memory only once. */
enum { PIECE = 128 * BLOCK };

/* A difference is left out if the newer ones explain all but this share of its square. */
static const double least_novelty = 1e-11;

double ll_anderson_bytes(double size, int depth)
{
    return sizeof(float) * (size + BLOCK) * (2 * depth + 1);
}

bool ll_anderson_init(ll_anderson *anderson, int size, int depth, ll_arena *arena)
{
    *anderson = (ll_anderson){.size = (size + BLOCK - 1) / BLOCK * BLOCK, .depth = depth};
    for (int d = 0; d <= depth; d++)
        anderson->changes[d] = LL_NEW_LARGE(arena, float, anderson->size);
    for (int d = 0; d < depth; d++)
        anderson->moves[d] = LL_NEW_LARGE(arena, float, anderson->size);
    anderson->change = anderson->changes[0];
    return !arena->failed;
}

static void add_products(double *restrict sums, const float *a, const float *b, int size)
{
    double lanes[BLOCK];
    memcpy(lanes, sums, sizeof lanes);
    for (int i = 0; i < size; i += BLOCK)
#pragma GCC unroll 8
        for (int l = 0; l < BLOCK; l++)
            lanes[l] += (double)a[i + l] * b[i + l];
    memcpy(sums, lanes, sizeof lanes);
}

static void add_scaled(float *restrict sum, const float *restrict term, float factor, int size)
{
    for (int i = 0; i < size; i += BLOCK)
        for (int l = 0; l < BLOCK; l++)
            sum[i + l] += factor * term[i + l];
}

static void scale(float *values, float factor, int size)
{
    for (int i = 0; i < size; i += BLOCK)
        for (int l = 0; l < BLOCK; l++)
            values[i + l] *= factor;
}

/* Of the changes that lie a and b steps back. */
static double product(const ll_anderson *anderson, int a, int b)
{
    const int ring = anderson->depth + 1;
    return anderson->products[(anderson->steps - a) % ring][(anderson->steps - b) % ring];
}

/* Least squares: the weights w that make f(0) - sum of w(a) (f(a) - f(a + 1)) shortest, f(a) being
 * the change a steps back. A difference that adds little to the newer ones gets no weight. */
static void fit(const ll_anderson *anderson, int count, double *weights)
{
    double normal[MOST][MOST] = {{0}};
    for (int a = 0; a < count; a++) {
        weights[a] = product(anderson, a, 0) - product(anderson, a + 1, 0);
        for (int b = 0; b < count; b++)
            normal[a][b] = product(anderson, a, b) - product(anderson, a + 1, b) -
                           product(anderson, a, b + 1) + product(anderson, a + 1, b + 1);
    }
    for (int a = 0; a < count; a++) {
        if (!(normal[a][a] >
              least_novelty * (product(anderson, a, a) + product(anderson, a + 1, a + 1))))
            normal[a][a] = INFINITY;
        for (int b = a + 1; b < count; b++) {
            const double factor = normal[b][a] / normal[a][a];
            weights[b] -= factor * weights[a];
            for (int c = a + 1; c < count; c++)
                normal[b][c] -= factor * normal[a][c];
        }
    }
    for (int a = count - 1; a >= 0; a--) {
        for (int b = a + 1; b < count; b++)
            weights[a] -= normal[a][b] * weights[b];
        weights[a] /= normal[a][a];
    }
}

static int piece_at(const ll_anderson *anderson, int start)
{
    return anderson->size - start < PIECE ? anderson->size - start : PIECE;
}

/* Of the newest change with itself and with the `count` before it. */
static void take_products(ll_anderson *anderson, int count)
{
    const int now = anderson->steps, ring = anderson->depth + 1;
    double lanes[MOST + 1][BLOCK] = {{0}};
    for (int at = 0; at < anderson->size; at += PIECE)
        for (int a = 0; a <= count; a++)
            add_products(lanes[a], anderson->change + at, anderson->changes[(now - a) % ring] + at,
                         piece_at(anderson, at));
    for (int a = 0; a <= count; a++) {
        const int other = (now - a) % ring;
        double sum = 0;
        for (int l = 0; l < BLOCK; l++)
            sum += lanes[a][l];
        anderson->products[now % ring][other] = anderson->products[other][now % ring] = sum;
    }
}

void ll_anderson_step(ll_anderson *anderson)
{
    const int depth = anderson->depth, now = anderson->steps;
    assert(depth >= 1 && now >= 0);
    const int count = now < depth ? now : depth;
    take_products(anderson, count);
    double weights[MOST] = {0};
    fit(anderson, count, weights);
    /* The last answer and the new change make the newest move. This answer takes the oldest's
     * place.
     */
    float *answer = anderson->moves[now % depth];
    for (int at = 0; at < anderson->size; at += PIECE) {
        const int size = piece_at(anderson, at);
        if (now > 0)
            add_scaled(anderson->further + at, anderson->change + at, 1, size);
        scale(answer + at, (float)-weights[depth - 1], size);
        for (int a = 0; a < count && a < depth - 1; a++)
            add_scaled(answer + at, anderson->moves[(now - 1 - a) % depth] + at, (float)-weights[a],
                       size);
    }
    anderson->further = answer;
    anderson->change = anderson->changes[++anderson->steps % (depth + 1)];
}

void ll_anderson_restart(ll_anderson *anderson)
{
    anderson->steps = 0;
    anderson->change = anderson->changes[0];
}
