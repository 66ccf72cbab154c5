#include "cli.h"

int main(int argc, char **argv)
{
    return tof_cli_main(argc, argv);
}
