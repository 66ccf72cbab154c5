/* The search, on landscapes that the virtual cameras do not have. */
#include <math.h>

#include "search.h"

#define LENGTH 256

typedef struct {
    TofVerdict (*landscape)(double x, double y); /* each from 0 to 1 */
    GHashTable *visited;
} Probing;

static gboolean judge(const guint *position, TofVerdict *verdict, gpointer data, GError **error)
{
    Probing *probing = data;

    g_assert_true(position[0] < LENGTH && position[1] < LENGTH);
    g_hash_table_add(probing->visited, GUINT_TO_POINTER(position[0] * LENGTH + position[1]));
    *verdict = probing->landscape(position[0] / (LENGTH - 1.0), position[1] / (LENGTH - 1.0));
    return TRUE;
}

/* The least noise lies inside both ranges, with no limit near. */
static TofVerdict valley(double x, double y)
{
    return (TofVerdict){0, FALSE, exp(3 * fabs(x - 0.7) + 2 * fabs(y - 0.2))};
}

/* Only a narrow band is within the limits, and both its sides look alike. */
static TofVerdict island(double x, double y)
{
    return (TofVerdict){x < 0.55 || x > 0.7 ? 0.9 : 0, FALSE, exp(-2 * x - y)};
}

/* Nothing shows until both are high. */
static TofVerdict corner(double x, double y)
{
    return (TofVerdict){x < 0.8 || y < 0.8 ? 0.9 : 0, FALSE, exp(2 * x - y)};
}

static void test_landscape(gconstpointer data)
{
    g_autoptr(GHashTable) visited = g_hash_table_new(NULL, NULL);
    Probing probing = {*(TofVerdict(*const *)(double, double))data, visited};
    const TofSearch search = {2, {LENGTH, LENGTH}, .judge = judge, .user_data = &probing};
    guint position[TOF_MAX_AXES] = {100, 100};
    double least = INFINITY;
    TofVerdict verdict;

    g_assert_true(tof_search_run(&search, position, NULL));
    g_assert_cmpuint(g_hash_table_size(visited), <=, 40);
    for (guint i = 0; i < LENGTH * LENGTH; i++) {
        judge((guint[]){i / LENGTH, i % LENGTH}, &verdict, &probing, NULL);
        least = verdict.violation == 0 ? fmin(least, verdict.noise) : least;
    }
    judge(position, &verdict, &probing, NULL);
    g_assert_cmpfloat(verdict.violation, ==, 0);
    g_assert_cmpfloat(verdict.noise, <=, 1.1 * least);
}

int main(int argc, char **argv)
{
    static TofVerdict (*const landscapes[])(double, double) = {valley, island, corner};

    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/search/valley", &landscapes[0], test_landscape);
    g_test_add_data_func("/search/island", &landscapes[1], test_landscape);
    g_test_add_data_func("/search/corner", &landscapes[2], test_landscape);
    return g_test_run();
}
