#include "synthetic/district.hpp"

#include <cstdio>
#include <cstdlib>
#include <exception>

int main(int argc, char** argv) {
    constexpr long most_parcels = 10'000'000;
    const long parcels = argc == 3 ? std::strtol(argv[2], nullptr, 10) : 0;
    if (parcels < 1 || parcels > most_parcels) {
        std::fprintf(stderr, "Usage: synthetic-district FOLDER PARCELS\nPARCELS is from 1 to %ld.\n", most_parcels);
        return 2;
    }
    try {
        sitehazard::testing::write_district(argv[1], static_cast<int>(parcels));
    } catch (const std::exception& error) {
        std::fprintf(stderr, "synthetic-district: %s\n", error.what());
        return 1;
    }
    return 0;
}
