#include <math.h>

#include "frames.h"
#include "image-zoom.h"
#include "picture.h"
#include "recent-noise.h"

static const TofImageViewport viewport = {{600, 300}, 4.0f / 3, {{0, 0}, {1, 1}}};

static void assert_place(const TofImageZoom *zoom, const TofImageViewport *in, float left,
                         float top, float width)
{
    graphene_rect_t place = tof_image_zoom_place(zoom, in);

    g_assert_cmpfloat_with_epsilon(place.origin.x, left, 0.01);
    g_assert_cmpfloat_with_epsilon(place.origin.y, top, 0.01);
    g_assert_cmpfloat_with_epsilon(place.size.width, width, 0.01);
    g_assert_cmpfloat_with_epsilon(place.size.height, 0.75 * width, 0.01);
}

static void test_zoom_keeps_its_anchor(void)
{
    TofImageZoom zoom = TOF_IMAGE_ZOOM_FIT;

    assert_place(&zoom, &viewport, 100, 0, 400);
    tof_image_zoom_magnify(&zoom, &viewport, 1.25f, GRAPHENE_POINT_INIT(200, 100));
    assert_place(&zoom, &viewport, 75, -25, 500);
    tof_image_zoom_magnify(&zoom, &viewport, 3.2f, GRAPHENE_POINT_INIT(200, 100));
    assert_place(&zoom, &viewport, -200, -300, 1600);
    tof_image_zoom_magnify(&zoom, &viewport, 1000, GRAPHENE_POINT_INIT(200, 100));
    assert_place(&zoom, &viewport, -6200, -6300, 25600);
    tof_image_zoom_magnify(&zoom, &viewport, 0.001f, GRAPHENE_POINT_INIT(0, 0));
    assert_place(&zoom, &viewport, 100, 0, 400);
}

static void test_pan_stops_at_the_edge(void)
{
    TofImageZoom zoom = {2, {0.5f, 0.5f}};

    tof_image_zoom_pan(&zoom, &viewport, 30, -20);
    assert_place(&zoom, &viewport, -70, -170, 800);
    tof_image_zoom_pan(&zoom, &viewport, 5000, -5000);
    assert_place(&zoom, &viewport, 100, -300, 800);
    tof_image_zoom_pan(&zoom, &viewport, -10, 10);
    assert_place(&zoom, &viewport, 90, -290, 800);
}

/* The picture is the right half and the middle rows of what must fit. */
static void test_fit_makes_room_for_more(void)
{
    const TofImageViewport wider = {{600, 300}, 4.0f / 3, {{-1, -0.5f}, {2, 2}}};

    assert_place(&TOF_IMAGE_ZOOM_FIT, &wider, 300, 75, 200);
}

static void test_samples_cover_the_picture(void)
{
    const gsize sizes[] = {1, TOF_PICTURE_MAX_SAMPLES, TOF_PICTURE_MAX_SAMPLES + 1, 307200};
    float samples[TOF_PICTURE_MAX_SAMPLES];

    for (const gsize *size = sizes; size < sizes + G_N_ELEMENTS(sizes); size++) {
        g_autofree float *values = g_new(float, *size);

        for (gsize i = 0; i < *size; i++)
            values[i] = i % 2 ? NAN : i;

        gsize n = tof_picture_sample(&(TofPicture){TOF_PICTURE_VALUES, *size, 1, values}, samples);

        g_assert_cmpuint(n, >=, MIN(*size, 1000));
        g_assert_cmpuint(n, <=, TOF_PICTURE_MAX_SAMPLES / 2);
        g_assert_cmpfloat(samples[n - 1], >=, 0.99 * (*size - 1));
    }
}

static const float *add_frame(TofRecentNoise *noise, guint64 sequence, float first, float second)
{
    g_autoptr(TofDepthFrame) frame = tof_test_frame_new(2, 1);

    frame->raw->sequence = sequence;
    frame->distance[0] = first;
    frame->distance[1] = second;
    return tof_recent_noise_add(noise, frame);
}

static void test_noise_is_the_sample_deviation(void)
{
    g_autoptr(TofRecentNoise) noise = tof_recent_noise_new();
    const float *result = add_frame(noise, 0, 9001, 500);

    g_assert_true(isnan(result[0]) && isnan(result[1]));
    result = add_frame(noise, 1, 9003, NAN);
    g_assert_cmpfloat_with_epsilon(result[0], G_SQRT2, 1e-5);
    g_assert_true(isnan(result[1]));
    result = add_frame(noise, 5, 9005, 500);
    g_assert_cmpfloat(result[0], ==, 2);
    g_assert_cmpfloat(result[1], ==, 0);
    g_assert_cmpuint(tof_recent_noise_count_frames(noise), ==, 3);

    /* As after a seek. */
    g_assert_true(isnan(add_frame(noise, 2, 9003, 500)[0]));
    g_assert_cmpuint(tof_recent_noise_count_frames(noise), ==, 1);
}

static void test_noise_forgets(void)
{
    g_autoptr(TofRecentNoise) noise = tof_recent_noise_new();
    g_autoptr(TofDepthFrame) larger = tof_test_frame_new(8, 8);

    add_frame(noise, 0, 12345.678f, NAN);
    for (guint i = 1; i < 16; i++)
        g_assert_cmpfloat(add_frame(noise, i, 1000 + i % 2, 700)[0], >, 2000);
    /* Eight each of two values that are 1 apart. */
    g_assert_cmpfloat_with_epsilon(add_frame(noise, 16, 1000, 700)[0], sqrt(4.0 / 15), 1e-4);
    g_assert_cmpuint(tof_recent_noise_count_frames(noise), ==, 16);

    larger->raw->sequence = 17;
    g_assert_true(isnan(tof_recent_noise_add(noise, larger)[63]));
    g_assert_cmpuint(tof_recent_noise_count_frames(noise), ==, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/pictures/zoom-keeps-its-anchor", test_zoom_keeps_its_anchor);
    g_test_add_func("/pictures/pan-stops-at-the-edge", test_pan_stops_at_the_edge);
    g_test_add_func("/pictures/fit-makes-room-for-more", test_fit_makes_room_for_more);
    g_test_add_func("/pictures/samples-cover-the-picture", test_samples_cover_the_picture);
    g_test_add_func("/pictures/noise-is-the-sample-deviation", test_noise_is_the_sample_deviation);
    g_test_add_func("/pictures/noise-forgets", test_noise_forgets);
    return g_test_run();
}
