#include "least-squares.h"

/* A term of which the others leave less than this share is one of them over again. */
#define MIN_INDEPENDENCE 1e-12

void tof_least_squares_add(TofLeastSquares *problem, const double *terms, double value)
{
    for (guint i = 0; i < problem->n_terms; i++) {
        for (guint j = i; j < problem->n_terms; j++)
            problem->products[i][j] += terms[i] * terms[j];
        problem->products[i][problem->n_terms] += terms[i] * value;
    }
}

/* The matrix is symmetric and positive, so elimination needs only its upper half, and no pivots. */
gboolean tof_least_squares_solve(const TofLeastSquares *problem, double *unknowns)
{
    const guint n = problem->n_terms;
    TofLeastSquares work = *problem;

    for (guint i = 0; i < n; i++) {
        const double *row = work.products[i];

        if (!(row[i] > MIN_INDEPENDENCE * problem->products[i][i]))
            return FALSE;
        for (guint below = i + 1; below < n; below++) {
            for (guint j = below; j <= n; j++)
                work.products[below][j] -= row[below] / row[i] * row[j];
        }
    }
    for (guint i = n; i-- > 0;) {
        double rest = work.products[i][n];

        for (guint j = i + 1; j < n; j++)
            rest -= work.products[i][j] * unknowns[j];
        unknowns[i] = rest / work.products[i][i];
    }
    return TRUE;
}
