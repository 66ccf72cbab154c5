/* Every state between two bytes is legal. The twin judges too, in test-properties.c. */
#include "gc1za/gc1za.h"
#include "rig.h"
#include "write-plan.h"

static void test_literal_routes(void)
{
    static const char *const cases[][2] = {
        /* 0x0100 to 0x00C8 would pass through a near limit of 0. */
        {"depth_range_near=256", "61 w ed 00\n61 w 05 01\n61 w 06 00\n"},
        {"depth_range_near=200", "61 w 05 01\n61 w 06 64\n61 w 05 00\n61 w 06 c8\n"},
        {"depth_range_near=5000 depth_range_far=6000",
         "61 w 07 17\n61 w 08 70\n61 w 05 13\n61 w 06 88\n"},
        {"depth_range_near=500 depth_range_far=1000",
         "61 w 05 01\n61 w 06 f4\n61 w 07 03\n61 w 08 e8\n"},
        /* 0x07FF to 0x15E0 would pass through 5631. */
        {"luminescence_strength=2047", "61 w 15 07\n61 w 16 ff\n"},
        {"ae_select=off luminescence_strength=5600",
         "61 w 15 14\n61 w 16 e0\n61 w 15 15\n61 w 16 e0\n61 w 25 00\n"},
        {"irae_str_x=12 irae_size_x=8", "61 w 28 08\n61 w 26 0c\n"},
        {"irae_str_x=0 irae_size_x=20", "61 w 26 00\n61 w 28 14\n"},
        {"offset=-100", "61 w 13 ff\n61 w 14 9c\n"},
    };
    g_autoptr(TofRig) rig = tof_rig_new("gc1za,scene=wall");

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        tof_rig_set(rig, cases[i][0]);
        tof_rig_assert_writes(rig, cases[i][1]);
    }
}

static int pair(const TofConfiguration *configuration, guint address)
{
    return (int)(configuration->registers[address] * 256 + configuration->registers[address + 1]);
}

/* Mostly near the ends of the range, where there is least room for a detour. */
static int draw(GRand *random, int lowest, int highest)
{
    int reach = g_rand_int_range(random, 0, MIN(highest - lowest, 400) + 1);
    const int choices[] = {lowest + reach, highest - reach,
                           g_rand_int_range(random, lowest, highest + 1)};

    return choices[g_rand_int_range(random, 0, G_N_ELEMENTS(choices))];
}

static void test_every_byte_is_legal(void)
{
    const TofDriver *driver = tof_driver_find("gc1za", NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    TofConfiguration now;

    tof_configuration_init(&now, tof_driver_get_map(driver));
    now.state = TOF_GC1ZA_IDLE;
    for (int round = 0; round < (g_test_thorough() ? 200000 : 1500); round++) {
        TofConfiguration target = now;
        g_auto(TofWritePlan) plan = {0};
        int near = draw(random, 100, 13230), emission = draw(random, 10, round % 4 ? 5600 : 8000);
        int emission_before = pair(&now, 0x40);

        tof_configuration_put_named(&target, "depth_range_near", near);
        tof_configuration_put_named(&target, "depth_range_far", draw(random, near + 100, 13330));
        tof_configuration_put_named(&target, "luminescence_strength_max", emission);
        g_assert_true(tof_write_plan_from_target(&plan, driver, &now, &target, NULL, NULL));

        for (guint i = 0; i < 2 * plan.writes->len; i++) {
            const TofWrite *write = &g_array_index(plan.writes, TofWrite, i / 2);

            now.registers[write->address + i % 2] = write->values[i % 2];
            g_assert_true(pair(&now, 0x05) >= 100 && pair(&now, 0x07) <= 13330);
            g_assert_cmpint(pair(&now, 0x07) - pair(&now, 0x05), >=, 100);
            g_assert_cmpint(pair(&now, 0x40), >=, 10);
            g_assert_true(pair(&now, 0x40) <= MAX(emission, 5600) ||
                          pair(&now, 0x40) == emission_before);
        }
        g_assert_cmpmem(now.registers, sizeof now.registers, target.registers,
                        sizeof target.registers);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/gc1za/route/literal-routes", test_literal_routes);
    g_test_add_func("/gc1za/route/every-byte-is-legal", test_every_byte_is_legal);
    return g_test_run();
}
