/* A program that links libunihash.a beside libm and another Rust library. */
#include <assert.h>
#include <errno.h>
#include <math.h>
#include <stdbool.h>
#include <unihash.h>

bool neighbour_catches_a_panic(void);

int main(void) {
    uint8_t seed[UNIHASH_SEED_LEN];
    assert(unihash_random_seed(seed) == UNIHASH_OK);
    assert(neighbour_catches_a_panic());

    /* Rust's own sqrt and fmod would leave errno alone. */
    volatile double minus_one = -1, zero = 0;
    errno = 0;
    assert(isnan(sqrt(minus_one)) && errno == EDOM);
    errno = 0;
    assert(isnan(fmod(minus_one, zero)) && errno == EDOM);
    return 0;
}
