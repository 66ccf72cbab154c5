#include "plane-fit.h"

#include <math.h>
#include <string.h>

#include "quantile.h"

#define JACOBI_SWEEPS 8

/* The rounds of trimming work on a sample, and only the last fit on every point. */
#define TRIM_ROUNDS 12
#define TRIM_SAMPLE 4096
#define TRIM_DEVIATIONS 3
#define DEVIATION_PER_MEDIAN 1.4826 /* of the sizes of normal residuals */
#define ROUNDING_MM 0.01            /* a float's, which is all that a perfect plane has */

/* Points are on a line if their second spread is this small beside their first: the square of a
 * float's precision, with room to spare. */
#define LINE_RATIO 1e-10

/* Sums about the first point, which keeps them small enough to subtract. */
typedef struct {
    gsize count;
    double origin[3], sum[3], products[3][3];
} Moments;

static inline void add_point(Moments *moments, const float point[3])
{
    double *origin = moments->origin;

    if (moments->count++ == 0) {
        for (int i = 0; i < 3; i++)
            origin[i] = point[i];
    }

    const double offset[3] = {point[0] - origin[0], point[1] - origin[1], point[2] - origin[2]};

    for (int i = 0; i < 3; i++) {
        moments->sum[i] += offset[i];
        for (int j = 0; j <= i; j++)
            moments->products[i][j] += offset[i] * offset[j];
    }
}

static void rotate_pair(double *a, double *b, double cosine, double sine)
{
    double first = *a;

    *a = cosine * first - sine * *b;
    *b = sine * first + cosine * *b;
}

/* Jacobi's method. It leaves the eigenvalues on the diagonal, and their vectors in the rows of
 * `vectors`, which starts as the identity. */
static void diagonalise(double matrix[3][3], double vectors[3][3])
{
    for (int step = 0; step < 3 * JACOBI_SWEEPS; step++) {
        int p = step % 3, q = (step + 1) % 3;
        double gap = matrix[q][q] - matrix[p][p];

        /* Of the two angles that would do, only the smaller is sure to converge. */
        double angle = 0.5 * atan2(2 * matrix[p][q] * copysign(1, gap), fabs(gap));
        double cosine = cos(angle), sine = sin(angle);

        for (int k = 0; k < 3; k++)
            rotate_pair(&matrix[k][p], &matrix[k][q], cosine, sine);
        for (int k = 0; k < 3; k++) {
            rotate_pair(&matrix[p][k], &matrix[q][k], cosine, sine);
            rotate_pair(&vectors[p][k], &vectors[q][k], cosine, sine);
        }
    }
}

static gboolean solve(const Moments *moments, TofPlaneFit *fit)
{
    double n = (double)moments->count;
    double covariance[3][3], vectors[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    int least = 0;

    if (moments->count < 3)
        return FALSE;
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j <= i; j++) {
            covariance[i][j] =
                (moments->products[i][j] - moments->sum[i] * moments->sum[j] / n) / n;
            covariance[j][i] = covariance[i][j];
        }
    }
    diagonalise(covariance, vectors);
    for (int i = 1; i < 3; i++) {
        if (covariance[i][i] < covariance[least][least])
            least = i;
    }

    int a = (least + 1) % 3, b = (least + 2) % 3;
    double distance = 0;

    if (!(fmin(covariance[a][a], covariance[b][b]) >
          LINE_RATIO * fmax(covariance[a][a], covariance[b][b])))
        return FALSE;
    for (int i = 0; i < 3; i++)
        distance += vectors[least][i] * (moments->origin[i] + moments->sum[i] / n);
    for (int i = 0; i < 3; i++)
        fit->normal[i] = distance < 0 ? -vectors[least][i] : vectors[least][i];
    fit->distance_mm = 1000 * fabs(distance);
    fit->rms_mm = 1000 * sqrt(fmax(covariance[least][least], 0));
    fit->n_points = moments->count;
    return TRUE;
}

/* Fits the points within `reach_mm` of the plane that `fit` holds. A NaN is within no reach. */
static gboolean refit(const float *cloud, guint image_width, TofRegion region, double reach_mm,
                      TofPlaneFit *fit)
{
    Moments moments = {0};

    for (gsize row = region.y; row < region.y + region.height; row++) {
        const float *point = &cloud[3 * (row * image_width + region.x)];

        for (guint i = 0; i < region.width; i++, point += 3) {
            if (fabs(tof_plane_fit_get_residual_mm(fit, point)) <= reach_mm)
                add_point(&moments, point);
        }
    }
    return solve(&moments, fit);
}

gboolean tof_plane_fit(const float *cloud, guint image_width, TofRegion region, TofPlaneFit *fit)
{
    *fit = (TofPlaneFit){0};
    return refit(cloud, image_width, region, G_MAXDOUBLE, fit);
}

/* Takes every `stride`th valid point. */
static guint take_sample(const float *cloud, guint image_width, TofRegion region, gsize stride,
                         float *sample)
{
    gsize n_to_skip = 0, count = 0;

    for (gsize row = region.y; row < region.y + region.height; row++) {
        const float *point = &cloud[3 * (row * image_width + region.x)];

        for (guint i = 0; i < region.width && count < TRIM_SAMPLE; i++, point += 3) {
            if (isfinite(point[0] + point[1] + point[2]) && n_to_skip-- == 0) {
                memcpy(&sample[3 * count++], point, 3 * sizeof *point);
                n_to_skip = stride - 1;
            }
        }
    }
    return count;
}

void tof_plane_fit_trim(const float *cloud, guint image_width, TofRegion region, TofPlaneFit *fit)
{
    g_autofree float *sample = g_new(float, 3 * TRIM_SAMPLE);
    g_autofree float *sizes = g_new(float, TRIM_SAMPLE);
    const guint count =
        take_sample(cloud, image_width, region, fit->n_points / TRIM_SAMPLE + 1, sample);
    TofPlaneFit trimmed = *fit;
    double reach_mm = 0;

    for (int round = 0; round < TRIM_ROUNDS; round++) {
        const double last_rms_mm = trimmed.rms_mm;

        for (gsize i = 0; i < count; i++)
            sizes[i] = (float)fabs(tof_plane_fit_get_residual_mm(&trimmed, &sample[3 * i]));
        reach_mm = fmax(TRIM_DEVIATIONS * DEVIATION_PER_MEDIAN * tof_select_median(sizes, count),
                        ROUNDING_MM);
        if (!refit(sample, count, (TofRegion){0, 0, count, 1}, reach_mm, &trimmed) ||
            trimmed.rms_mm == last_rms_mm)
            break;
    }
    if (refit(cloud, image_width, region, reach_mm, &trimmed))
        *fit = trimmed;
}

double tof_plane_fit_get_tilt_degrees(const TofPlaneFit *fit)
{
    return atan2(hypot(fit->normal[0], fit->normal[1]), fabs(fit->normal[2])) * 180 / G_PI;
}
