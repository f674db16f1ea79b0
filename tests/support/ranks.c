#include "ranks.h"

#include <pthread.h>
#include <stdbool.h>
#include <string.h>

#include "alloc.h"

enum { MAX_MESSAGES = 6 * MAX_RANKS };

struct message {
    int peer;
    bool sending, done;
    int64_t count;
    double *values;
};

struct rank {
    struct world *world;
    int index, message_count;
    struct message messages[MAX_MESSAGES];
    int64_t *reducing;
};

struct world {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    int count, arrived;
    int64_t round;
    pdbond_reduction reduction; /* the one under way */
    int64_t length;             /* of that */
    bool abandoned, mismatched;
    rank_fn function;
    void *context;
    struct rank ranks[MAX_RANKS];
};

static int post(void *context, int32_t sending, int32_t peer, int64_t count, double *values) {
    struct rank *rank = context;
    struct world *world = rank->world;
    pthread_mutex_lock(&world->lock);
    rank->messages[rank->message_count++] = (struct message){peer, sending, false, count, values};
    /* So that a value used before it has arrived spoils the result. */
    for (int64_t i = 0; !sending && i < count; i++)
        values[i] = 1e300;
    pthread_cond_broadcast(&world->changed);
    pthread_mutex_unlock(&world->lock);
    return 0;
}

/* Values move as late as they can: when the receiver waits. */
static bool deliver(struct rank *rank) {
    bool all_done = true;
    for (struct message *m = rank->messages; m < rank->messages + rank->message_count; m++) {
        struct rank *peer = &rank->world->ranks[m->peer];
        for (int i = 0; !m->sending && !m->done && i < peer->message_count; i++) {
            struct message *sent = &peer->messages[i];
            if (!sent->sending || sent->done || sent->peer != rank->index)
                continue;
            rank->world->abandoned |= sent->count != m->count;
            if (sent->count == m->count)
                memcpy(m->values, sent->values, (size_t)m->count * sizeof(double));
            m->done = sent->done = true;
            pthread_cond_broadcast(&rank->world->changed);
        }
        all_done &= m->done;
    }
    return all_done;
}

static int wait_for_all(void *context) {
    struct rank *rank = context;
    struct world *world = rank->world;
    pthread_mutex_lock(&world->lock);
    while (!world->abandoned && !deliver(rank))
        pthread_cond_wait(&world->changed, &world->lock);
    rank->message_count = 0;
    const bool failed = world->abandoned;
    pthread_mutex_unlock(&world->lock);
    return failed;
}

static void combine(struct world *world, pdbond_reduction reduction, int64_t count) {
    for (int64_t i = 0; i < count; i++) {
        int64_t result = world->ranks[0].reducing[i];
        for (int r = 1; r < world->count; r++) {
            const int64_t value = world->ranks[r].reducing[i];
            if (reduction == PDBOND_REDUCTION_SUM)
                result = (int64_t)((uint64_t)result + (uint64_t)value);
            else if (value > result)
                result = value;
        }
        for (int r = 0; r < world->count; r++)
            world->ranks[r].reducing[i] = result;
    }
}

static int reduce(void *context, pdbond_reduction reduction, int64_t count, int64_t *values) {
    struct rank *rank = context;
    struct world *world = rank->world;
    pthread_mutex_lock(&world->lock);
    const int64_t round = world->round;
    rank->reducing = values;
    if (!world->abandoned && world->arrived &&
        (reduction != world->reduction || count != world->length)) {
        world->abandoned = world->mismatched = true;
        pthread_cond_broadcast(&world->changed);
    }
    world->reduction = reduction;
    world->length = count;
    if (!world->abandoned && ++world->arrived == world->count) {
        combine(world, reduction, count);
        world->arrived = 0;
        world->round++;
        pthread_cond_broadcast(&world->changed);
    }
    while (!world->abandoned && world->round == round)
        pthread_cond_wait(&world->changed, &world->lock);
    const bool failed = world->round == round;
    pthread_mutex_unlock(&world->lock);
    return failed;
}

bool is_out_of_step(const struct rank *rank) {
    pthread_mutex_lock(&rank->world->lock);
    const bool mismatched = rank->world->mismatched;
    pthread_mutex_unlock(&rank->world->lock);
    return mismatched || rank->message_count > 0;
}

void abandon(struct rank *rank) {
    if (!rank)
        return;
    pthread_mutex_lock(&rank->world->lock);
    rank->world->abandoned = true;
    pthread_cond_broadcast(&rank->world->changed);
    pthread_mutex_unlock(&rank->world->lock);
}

pdbond_status take_part(struct rank *rank, double horizon, pdbond_grid **grid) {
    if (!rank)
        return PDBOND_OK;
    pdbond_grid *whole = *grid;
    const pdbond_status status = pdbond_grid_create_part(
        whole, horizon, rank->world->count, rank->index, post, wait_for_all, reduce, rank, grid);
    if (!status)
        pdbond_grid_destroy(whole);
    return status;
}

static void *start(void *context) {
    struct rank *rank = context;
    rank->world->function(rank, rank->index, rank->world->context);
    return NULL;
}

void run_ranks(int count, rank_fn function, void *context) {
    if (count == 0) {
        function(NULL, 0, context);
        return;
    }
    struct world *world = NEW(struct world, 1);
    *world = (struct world){.count = count, .function = function, .context = context};
    pthread_mutex_init(&world->lock, NULL);
    pthread_cond_init(&world->changed, NULL);
    pthread_t threads[MAX_RANKS];
    for (int r = 0; r < count; r++)
        world->ranks[r] = (struct rank){.world = world, .index = r};
    for (int r = 0; r < count; r++)
        if (pthread_create(&threads[r], NULL, start, &world->ranks[r]))
            abort();
    for (int r = 0; r < count; r++)
        pthread_join(threads[r], NULL);
    pthread_mutex_destroy(&world->lock);
    pthread_cond_destroy(&world->changed);
    free(world);
}
