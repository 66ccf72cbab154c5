/* Writes the example into the current folder in each compression, for test_mcap.py to read. */
#include "example.h"

int main(void)
{
    example_write("none.mcap", TOF_MCAP_UNCOMPRESSED);
    example_write("zstd.mcap", TOF_MCAP_ZSTD);
    return 0;
}
