#include <string.h>

#include "depth-frame.h"

static TofRawFrame *make_raw(TofPool *pool, guint width)
{
    const TofPlane shapes[] = {{"first", width, 3}, {"second", 5, 7}};
    TofRawFrame *frame = tof_raw_frame_new(pool, shapes, G_N_ELEMENTS(shapes));

    frame->lens = (TofLens){width, 3};
    return frame;
}

static void test_pool_recycles(void)
{
    g_autoptr(TofPool) pool = tof_pool_new();

    for (int i = 0; i < 10; i++) {
        g_autoptr(TofRawFrame) one = make_raw(pool, 33);
        g_autoptr(TofRawFrame) two = make_raw(pool, 33);

        g_assert_true(one != two);
    }
    g_assert_cmpuint(tof_pool_count_allocations(pool), ==, 2);

    g_autoptr(TofRawFrame) larger = make_raw(pool, 4000);

    memset(larger->planes[0].samples, 1, tof_plane_count_bytes(&larger->planes[0]));
    g_assert_cmpuint(tof_pool_count_allocations(pool), ==, 3);
}

static void test_frames_outlive_their_makers(void)
{
    TofPool *pool = tof_pool_new();
    TofRawFrame *raw = make_raw(pool, 33);
    g_autoptr(TofDepthFrame) frame = tof_depth_frame_new(pool, raw);
    guint64 counts[TOF_N_PIXEL_STATUSES] = {0};

    tof_raw_frame_unref(raw);
    tof_pool_unref(pool);

    memset(frame->status, TOF_PIXEL_OVERFLOW, 99);
    memset(frame->cloud, 0, 99 * 3 * sizeof(float));
    frame->status[98] = TOF_PIXEL_VALID;
    tof_depth_frame_count_statuses(frame, counts);
    g_assert_cmpuint(counts[TOF_PIXEL_OVERFLOW], ==, 98);
    g_assert_cmpuint(counts[TOF_PIXEL_VALID], ==, 1);
    g_assert_cmpuint(tof_raw_frame_find_plane(frame->raw, "second")->height, ==, 7);
    g_assert_null(tof_raw_frame_find_plane(frame->raw, "third"));
    g_assert_cmpuint((guintptr)frame->raw->planes[1].samples % TOF_POOL_ALIGNMENT, ==, 0);
}

static void test_settings_merge(void)
{
    g_autoptr(TofSettings) under = tof_settings_new();
    g_autoptr(TofSettings) over = tof_settings_new();

    tof_settings_set(under, "a", 1);
    tof_settings_set(under, "b", 2);
    tof_settings_set(over, "b", 3);

    g_autoptr(TofSettings) merged = tof_settings_merge(under, over);

    g_assert_cmpuint(tof_settings_count(merged), ==, 2);
    g_assert_cmpfloat(tof_settings_get(merged, "a", 0), ==, 1);
    g_assert_cmpfloat(tof_settings_get(merged, "b", 0), ==, 3);
    g_assert_cmpfloat(tof_settings_get(merged, "c", 9), ==, 9);
    g_assert_cmpfloat(tof_settings_get(under, "b", 0), ==, 2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/frames/pool-recycles", test_pool_recycles);
    g_test_add_func("/frames/outlive-their-makers", test_frames_outlive_their_makers);
    g_test_add_func("/frames/settings-merge", test_settings_merge);
    return g_test_run();
}
