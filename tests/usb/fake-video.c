/* The fake program for this folder's tests. */
#include "fake-uvc.h"

int main(void)
{
    return fake_main((const FakeKind *const[]){&fake_uvc_kind, &fake_u300_kind, NULL});
}
