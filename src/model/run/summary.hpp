#pragma once

#include "base/cell.hpp"
#include "base/notices.hpp"
#include "model/site/result.hpp"

#include <array>
#include <map>
#include <string>
#include <vector>

namespace sitehazard {

/// How many sites have each value.
using Counts = std::map<std::string, std::size_t, std::less<>>;

/// Counts over the sites of a tile or of a run.
struct Tally {
    std::size_t sites = 0;
    std::array<std::size_t, 3> by_status{};
    Counts by_flag;
    Counts by_waived; ///< doubts that touch a site without flagging it, by the code of their flag
    std::map<std::string, Counts, std::less<>> by_class; ///< SiteResult::classes, by column
    std::map<std::string, Counts, std::less<>> by_label; ///< SiteResult::labels, by column
    std::size_t on_coarse_ground = 0;                    ///< sites whose elevation cell is over `coarse_cell`
    double coarsest_cell = 0;
    InputUse input_use;
    std::map<std::int64_t, std::string> first_failures; ///< by input row

    static constexpr double coarse_cell = 15;

    [[nodiscard]] std::size_t count(Status status) const { return by_status[static_cast<std::size_t>(status)]; }
    [[nodiscard]] std::size_t count(const Flag& flag) const;
    [[nodiscard]] std::size_t waived(const Flag& flag) const;
    [[nodiscard]] Counts classes_of(std::string_view column) const;
    void add(std::int64_t row, const SiteResult& result);
    void add(const Tally& other);

    /// Appends it to a record, from which this build of the program can take() it.
    void put(std::string& record) const;
    static Tally take(ByteReader& bytes);
};

struct RunSummary {
    std::string output;
    Tally tally;
    std::vector<Notice> notices;
    double seconds = 0;
    double peak_megabytes = 0;
    std::size_t reused = 0; ///< of the sites, those that an earlier run computed

    /// The main counts, by the names that the record and the log give them.
    [[nodiscard]] std::vector<std::pair<std::string, std::size_t>> counts() const;
};

/// Hears of a run as it goes. Calls come from any thread, one at a time.
class Observer {
public:
    virtual ~Observer() = default;
    virtual void step(std::string_view text) = 0;
    virtual void progress(std::size_t done, std::size_t total) = 0;
};

} // namespace sitehazard
