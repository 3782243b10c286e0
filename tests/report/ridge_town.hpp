#pragma once

#include "support/workspace.hpp"

namespace sitehazard::testing {

/// Five synthetic parcels by a ridge that runs north and south, 60 m high with sides of 1 in 4. The sea lies from 300 m
/// west of it, and the rest is grass. Roofs are 5 m high.
///
///     shore   bad   top   flat   (an id and an address full of markup)
///     -280    -100   0    700     850     m east of the crest
class RidgeTown : public Workspace {
protected:
    static constexpr Point crest{5, 5}; // on a cell's centre
    const std::string markup_id = "</script><b id=x>&\"'";
    const std::string markup_address = "<img src=x> {{version}} <!-- Ōtaki";

    /// Writes job.toml and its layers.
    void write_job(const std::string& more = "") const {
        const auto box = [](double east, double north, double side) {
            return box_wkt(home + crest + Point{east, north}, side, side);
        };
        FeatureFile(path("parcels.gpkg"), 2193, {"$lot", "$address", "$soil"})
            .add(box(0, 0, 30), {"top", "1 Ridge Road", {}})
            .add(box(-280, 0, 30), {"shore", "2 Beach Street", "E"})
            .add(box(700, 0, 30), {"flat", "3 Plain Place", {}})
            .add(box(-100, 0, 30), {"bad", "4 Typo Terrace", "Q"})
            .add(box(850, 0, 30), {markup_id, markup_address, {}});
        FeatureFile(path("buildings.gpkg"), 2193, {"height"})
            .add(box(0, 0, 10), {9.0})  // the top site's own
            .add(box(0, 40, 10), {6.0}) // these two shield it from the north
            .add(box(0, 70, 10), {8.0})
            .add(box(0, -40, 10), {3.0})     // too low
            .add(box(0, -70, 10), {Value()}) // of unknown height
            .add(box(60, 0, 10), {9.0})      // down the slope
            .add(box(0, 115, 10), {9.0});    // too far
        write("job.toml",
              "[sites]\npath = 'parcels.gpkg'\nid = 'lot'\nkeep = ['address']\ncredit = 'Synthetic <parcels>'\n"
              "[sites.columns]\nsoil_class = 'soil'\n[layers.buildings]\npath = 'buildings.gpkg'\nheight = 'height'\n" +
                  ground([](Point p) { return 10 + std::max(0.0, 60 - std::abs(p.x - crest.x) / 4); }, 2200) +
                  cover([](Point p) { return p.x < -300 ? 80.0 : 30.0; }) + typed_inputs + "height = 5\n" + more);
    }

    /// Runs the program, expecting this exit code, and gives what it printed.
    std::string printed(const std::vector<std::string>& arguments, int code = 0) const {
        const Outcome outcome = program(arguments);
        EXPECT_EQ(outcome.code, code) << outcome.log;
        return outcome.log;
    }
};

} // namespace sitehazard::testing
