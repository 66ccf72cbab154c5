/* No virtual camera asks for its target to be moved, so these are tested by themselves. */
#include <unistd.h>

#include "support.h"
#include "target-placing.h"

static void test_command(void)
{
    g_autoptr(GError) error = NULL;

    g_assert_true(tof_run_to_place_target("test '1500.5' =", 1500.5, NULL));
    g_assert_false(tof_run_to_place_target("test '1500.5' =", 200, &error));
    tof_assert_error(&error, TOF_ERROR_DEVICE, "\"test '1500.5' = 200\" did not move the target");
    g_assert_false(tof_run_to_place_target("./no-such-rail", 200, &error));
    tof_assert_error(&error, TOF_ERROR_DEVICE, "no-such-rail");
}

static void test_each_line_confirms_one_place(void)
{
    g_autoptr(GError) error = NULL;
    int ends[2];

    g_assert_true(pipe(ends) == 0 && write(ends[1], "\nok\n", 4) == 4 && close(ends[1]) == 0);
    g_assert_true(dup2(ends[0], STDIN_FILENO) == STDIN_FILENO);
    g_assert_true(tof_ask_to_place_target(200, NULL));
    g_assert_true(tof_ask_to_place_target(500, NULL));
    g_assert_false(tof_ask_to_place_target(1000, &error));
    tof_assert_error(&error, TOF_ERROR_USAGE, "nobody confirmed that the target is at 1000 mm");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/target-placing/command", test_command);
    g_test_add_func("/target-placing/asking", test_each_line_confirms_one_place);
    return g_test_run();
}
