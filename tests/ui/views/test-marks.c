#include "image-marks.h"

static const TofLens full = {320, 240, 200, 200, 159.5, 119.5};
static const TofLens binned = {160, 120, 100, 100, 79.5, 59.5};
static const TofLens cropped = {100, 80, 200, 200, 49.5, 39.5};

static void assert_rectangle(GdkRectangle actual, GdkRectangle expected)
{
    g_assert_cmpmem(&actual, sizeof actual, &expected, sizeof expected);
}

static void test_region_keeps_its_place_in_the_scene(void)
{
    g_autoptr(TofImageMarks) marks = g_object_new(TOF_TYPE_IMAGE_MARKS, NULL);

    tof_image_marks_set_region(marks, &(GdkRectangle){100, 100, 40, 500});
    tof_image_marks_set_lens(marks, &full);
    assert_rectangle(marks->region, (GdkRectangle){100, 100, 40, 140});
    tof_image_marks_set_lens(marks, &binned);
    assert_rectangle(marks->region, (GdkRectangle){50, 50, 20, 70});
    tof_image_marks_set_lens(marks, &cropped);
    assert_rectangle(marks->region, (GdkRectangle){0, 20, 30, 60});

    tof_image_marks_set_lens(marks, &full);
    tof_image_marks_set_region(marks, &(GdkRectangle){0, 0, 50, 50});
    tof_image_marks_set_lens(marks, &cropped);
    g_assert_false(marks->has_region);
}

static void keep_place(GdkRectangle *kept, const char *name, const GdkRectangle *place)
{
    *kept = *place;
}

static void test_a_held_rectangle_is_the_users(void)
{
    g_autoptr(TofImageMarks) marks = g_object_new(TOF_TYPE_IMAGE_MARKS, NULL);
    const GdkRectangle owners = {1, 2, 3, 4}, users = {-5, 6, 7, 8};
    GdkRectangle reported = {0};

    g_signal_connect_swapped(marks, "rectangle-dragged", G_CALLBACK(keep_place), &reported);
    tof_image_marks_set_rectangle(marks, "a", "A", &owners, NULL);
    tof_image_marks_hold_rectangle(marks, "a", &users);
    tof_image_marks_set_rectangle(marks, "a", "A", &owners, NULL);
    tof_image_marks_release_rectangle(marks, "a", TRUE);
    assert_rectangle(reported, users);

    tof_image_marks_hold_rectangle(marks, "a", &owners);
    tof_image_marks_remove_rectangle(marks, "a");
    tof_image_marks_release_rectangle(marks, "a", TRUE);
    assert_rectangle(reported, users);
    g_assert_cmpuint(marks->rectangles->len, ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/marks/region-keeps-its-place-in-the-scene",
                    test_region_keeps_its_place_in_the_scene);
    g_test_add_func("/marks/a-held-rectangle-is-the-users", test_a_held_rectangle_is_the_users);
    return g_test_run();
}
