#pragma once

#include "model/run/letterhead.hpp"
#include "model/run/run_record.hpp"
#include "model/run/title_block.hpp"
#include "model/site/hazard_maps.hpp"
#include "model/site/working.hpp"
#include "structures/framework/calculation.hpp"

namespace sitehazard {

/// One site, as `sitehazard site` shows it.
struct SiteReport {
    SiteWorking working;
    /// The columns that follow the built-in ones in a result.
    std::vector<std::pair<std::string, Cell>> assessed;
    std::vector<std::pair<std::string, Cell>> kept;
    std::vector<std::pair<std::string, Calculation>> assessments; ///< by their names in the job
    RunFacts run;
    std::string label; ///< how people name the site; empty if it goes by its id
    Letterhead letterhead;
    TitleBlock title_block;
    std::vector<MappedHazard> hazard_maps;        ///< what each of the council's maps shows here
    std::vector<std::string> map_columns;         ///< those of `kept` that they were read from
    std::shared_ptr<const std::string> cell_text; ///< what the cells refer to
    std::vector<std::string>
        what_if; ///< what a request supposed, in words: "Height set to 12 m". It must be said first

    /// Its label, else "Site 1234", or the position of a site without an id.
    [[nodiscard]] std::string title() const;
    /// The kept cells, without those that the hazard maps put in words.
    [[nodiscard]] std::vector<std::pair<std::string, Cell>> particulars() const;
    /// The notices that bear on a single site.
    [[nodiscard]] std::vector<Notice> notices() const;
};

std::string site_text(const SiteReport& report);
std::string site_json(const SiteReport& report);
std::string site_html(const SiteReport& report);

/// Those that are not empty, as a reader sees them.
std::vector<std::pair<std::string, std::string>> shown_cells(const std::vector<std::pair<std::string, Cell>>& cells);

/// "Hill", or "Escarpment" where e is over 0.5; empty where no feature counts.
std::string_view feature_name(const TopographySector& sector);

} // namespace sitehazard
