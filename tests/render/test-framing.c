#include <math.h>

#include "auto-range.h"
#include "cloud-bounds.h"
#include "colour-scale.h"
#include "frames.h"
#include "orbit-camera.h"

/* A slope from `near` to `far` metres. One pixel in a hundred is wild, and a third are invalid. */
static TofDepthFrame *make_slope(float near, float far)
{
    TofDepthFrame *frame = tof_test_frame_new(320, 240);
    gsize n = tof_depth_frame_count_pixels(frame);

    for (gsize i = 0; i < n; i++) {
        float share = (float)i / n;

        if (i % 3 != 0)
            tof_test_frame_put(frame, i, 2 * share - 1, share,
                               i % 101 == 0 ? 90 : near + (far - near) * share);
    }
    return frame;
}

static gboolean follow_slope(TofAutoRange *range, float near, float far)
{
    g_autoptr(TofDepthFrame) frame = make_slope(near, far);

    return tof_auto_range_follow(range, frame, frame->depth);
}

static void test_range_follows_but_holds_still(void)
{
    g_autoptr(TofDepthFrame) empty = tof_test_frame_new(8, 8);
    TofAutoRange range = {0};

    g_assert_true(follow_slope(&range, 6.5f, 8.9f));
    g_assert_cmpfloat(range.low, ==, 6500);
    g_assert_cmpfloat(range.high, ==, 8900);

    g_assert_false(follow_slope(&range, 6.4f, 9.0f));
    g_assert_false(follow_slope(&range, 6.7f, 8.6f));
    g_assert_false(tof_auto_range_follow(&range, empty, empty->depth));
    g_assert_cmpfloat(range.low, ==, 6500);

    g_assert_true(follow_slope(&range, 1, 2));
    g_assert_cmpfloat(range.low, ==, 1000);
    g_assert_cmpfloat(range.high, ==, 2000);
}

static void test_range_of_a_wall(void)
{
    TofAutoRange range = {0};

    g_assert_true(follow_slope(&range, 1.5f, 1.5f));
    g_assert_cmpfloat(range.low, ==, 1400);
    g_assert_cmpfloat(range.high, ==, 1600);
}

static void test_palette_darkens_steadily(void)
{
    float last = INFINITY;

    for (int i = 0; i <= 32; i++) {
        TofColour colour = tof_palette_sample(TOF_PALETTE_DEPTH, i / 32.0f);
        float luminance = 0.2126f * powf(colour.red, 2.2f) + 0.7152f * powf(colour.green, 2.2f) +
                          0.0722f * powf(colour.blue, 2.2f);

        g_assert_cmpfloat(luminance, <, last);
        g_assert_cmpfloat(luminance, >, 0.04);
        last = luminance;
    }
    g_assert_cmpfloat(
        tof_colour_scale_value_at(&(TofColourScale){TOF_PALETTE_GREY, 0, 2048, 2}, 0.5f), ==, 512);
}

static void test_palette_has_no_step_of_a_level(void)
{
    for (TofPalette palette = 0; palette < TOF_N_PALETTES; palette++) {
        TofColour colours[TOF_PALETTE_SIZE];

        tof_palette_fill(palette, colours);
        for (int i = 1; i < TOF_PALETTE_SIZE; i++) {
            g_assert_cmpfloat_with_epsilon(colours[i].red, colours[i - 1].red, 1 / 255.0);
            g_assert_cmpfloat_with_epsilon(colours[i].green, colours[i - 1].green, 1 / 255.0);
            g_assert_cmpfloat_with_epsilon(colours[i].blue, colours[i - 1].blue, 1 / 255.0);
        }
    }
}

static TofOrbitCamera fit_to_slope(float near, float far)
{
    g_autoptr(TofDepthFrame) frame = make_slope(near, far);
    graphene_box_t bounds;
    TofOrbitCamera camera;

    g_assert_true(tof_find_cloud_bounds(frame, &bounds));
    tof_orbit_camera_fit(&camera, &bounds);
    return camera;
}

/* In pixels from the top left of a viewport of 600 by 400. */
static graphene_point_t project(const TofOrbitCamera *camera, graphene_point3d_t point)
{
    graphene_matrix_t transform;
    graphene_vec4_t vector;
    float clip[4];

    tof_orbit_camera_get_transform(camera, 600, 400, &transform);
    graphene_vec4_init(&vector, point.x, point.y, point.z, 1);
    graphene_matrix_transform_vec4(&transform, &vector, &vector);
    graphene_vec4_to_float(&vector, clip);
    g_assert_cmpfloat(fabsf(clip[2]), <, clip[3]);
    return GRAPHENE_POINT_INIT(300 + 300 * clip[0] / clip[3], 200 - 200 * clip[1] / clip[3]);
}

static void test_fit(void)
{
    TofOrbitCamera camera = fit_to_slope(6.5f, 9);
    TofOrbitCamera alike = fit_to_slope(6.6f, 9.2f), nearer = fit_to_slope(1, 3.5f);
    graphene_vec3_t corners[8];

    g_assert_cmpfloat_with_epsilon(camera.pivot.x, 0, 0.05);
    g_assert_cmpfloat_with_epsilon(camera.pivot.y, 0.5, 0.05);
    g_assert_cmpfloat_with_epsilon(camera.pivot.z, 7.75, 0.05);

    graphene_box_get_vertices(&camera.subject, corners);
    for (int i = 0; i < 8; i++) {
        graphene_point3d_t corner;
        graphene_point_t seen =
            project(&camera, *graphene_point3d_init_from_vec3(&corner, &corners[i]));

        g_assert_true(graphene_rect_contains_point(&GRAPHENE_RECT_INIT(0, 0, 600, 400), &seen));
    }
    g_assert_true(tof_orbit_camera_suits(&camera, &alike.subject));
    g_assert_false(tof_orbit_camera_suits(&camera, &nearer.subject));
}

static void test_cloud_follows_the_pointer(void)
{
    TofOrbitCamera camera = fit_to_slope(1, 3);
    graphene_point3d_t centre = camera.pivot, front = {centre.x, centre.y, 1};
    graphene_point_t before = project(&camera, front);

    tof_orbit_camera_orbit(&camera, 0.1f, 0.1f);
    g_assert_cmpfloat(project(&camera, front).x, >, before.x + 20);
    g_assert_cmpfloat(project(&camera, front).y, >, before.y + 10);

    tof_orbit_camera_pan(&camera, 0.25f, -0.1f);
    g_assert_cmpfloat_with_epsilon(project(&camera, centre).x, 400, 0.1);
    g_assert_cmpfloat_with_epsilon(project(&camera, centre).y, 160, 0.1);

    tof_orbit_camera_zoom(&camera, 2);
    g_assert_cmpfloat_with_epsilon(project(&camera, centre).x, 500, 0.1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/framing/range-follows-but-holds-still", test_range_follows_but_holds_still);
    g_test_add_func("/framing/range-of-a-wall", test_range_of_a_wall);
    g_test_add_func("/framing/palette-darkens-steadily", test_palette_darkens_steadily);
    g_test_add_func("/framing/palette-has-no-step-of-a-level", test_palette_has_no_step_of_a_level);
    g_test_add_func("/framing/fit", test_fit);
    g_test_add_func("/framing/cloud-follows-the-pointer", test_cloud_follows_the_pointer);
    return g_test_run();
}
