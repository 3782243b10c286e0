#pragma once

#include "report/district/result_table.hpp"

#include <string>
#include <vector>

namespace sitehazard {

/// Says in plain words what lies behind a site's wind. Each text is empty where the result lacks its columns.
class WindReasons {
public:
    explicit WindReasons(const ResultTable& table);

    /// What most raises the site above its neighbours, by the method that gave its zone or class, as a clause:
    /// "the hill raises a southerly by 71 %".
    [[nodiscard]] std::string cause(std::size_t row, bool australian) const;
    /// The same for its calculated speed, whichever method gave the zone.
    [[nodiscard]] std::string cause_of_speed(std::size_t row) const;
    /// Sentences on the strongest wind, and on the steps of the table.
    [[nodiscard]] std::string account(std::size_t row) const;

private:
    struct Multipliers {
        ResultColumn tc;
        ResultColumn ms;
        ResultColumn mt;
        ResultColumn mlee;
    };

    /// The place among the directions of the one that governs.
    [[nodiscard]] std::optional<std::size_t> direction(std::size_t row) const;
    /// "the hill raises WIND by 71 %", unless that is under `least` per cent.
    [[nodiscard]] std::string rise(std::size_t row, std::size_t from, std::string_view wind, double least) const;
    [[nodiscard]] std::string table_steps(std::size_t row) const;

    const ResultTable* table_;
    std::vector<Multipliers> by_direction_;
    ResultColumn direction_{*table_, "vsit_dir"};
    ResultColumn elevation_{*table_, "elevation"};
    ResultColumn sources_{*table_, "sources"};
    ResultColumn roughness_{*table_, "table_roughness"};
    ResultColumn exposure_{*table_, "table_exposure"};
    ResultColumn topography_{*table_, "table_topography"};
    ResultColumn zone_{*table_, "wind_zone"};
    ResultColumn class_{*table_, "wind_class"};
    ResultColumn speed_zone_{*table_, "speed_zone"};
    ResultColumn speed_class_{*table_, "speed_class"};
    ResultColumn table_zone_{*table_, "table_zone"};
    ResultColumn table_class_{*table_, "table_class"};
};

} // namespace sitehazard
