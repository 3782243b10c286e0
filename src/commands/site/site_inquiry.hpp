#pragma once

#include "commands/site/site_reporter.hpp"
#include "model/run/run_record.hpp"
#include "model/site/working.hpp"

namespace sitehazard {

/// The files, date, fingerprint and credit of each of a job's inputs.
std::vector<LayerFacts> layer_facts(const Job& job);

/// Which sites to explain. Exactly one is given.
struct SiteChoice {
    std::optional<std::string> id;
    std::optional<Point> at; ///< longitude and latitude
    std::optional<std::string> where;
    std::optional<std::string> address;
};

/// The most sites that a filter may choose.
inline constexpr std::size_t most_explained_sites = 10'000;

/// Some of a job's sites, read and screened as a run would, with the layers open round them alone.
class SiteInquiry {
public:
    /// The job must outlive this. @throws JobError if no site is chosen, too many are, or an id is not unique.
    SiteInquiry(const Job& job, const SiteChoice& choice, Request request = {});

    /// In input order.
    [[nodiscard]] const std::vector<Site>& sites() const { return sites_; }
    [[nodiscard]] const SiteResult& result(std::size_t index) const { return workings_[index].result; }
    [[nodiscard]] bool any_failed() const {
        return std::any_of(workings_.begin(), workings_.end(),
                           [](const SiteWorking& one) { return one.result.flags.status() == Status::failed; });
    }
    [[nodiscard]] const RunFacts& run() const { return run_; }

    [[nodiscard]] const SiteReporter& reporter() const { return *reporter_; }

    /// "site-1234.html" for each. They are safe on any system, and unique whatever the case of their letters.
    [[nodiscard]] std::vector<std::string> file_names(std::string_view ending) const;

    [[nodiscard]] SiteReport report(std::size_t index) const;
    /// Reports on every site, with its index. `take` is called from several threads at once.
    void report_all(const std::function<void(std::size_t, SiteReport)>& take, int threads) const;

private:
    Box read_sites(const SiteChoice& choice);

    const Job* job_;
    Request request_;
    Notices notices_;
    std::vector<Site> sites_;
    std::vector<std::vector<std::size_t>> tiles_; ///< the sites that lie together
    std::vector<SiteWorking> workings_;
    std::vector<Field> kept_fields_;
    std::unique_ptr<Engine> engine_;
    std::unique_ptr<SiteReporter> reporter_;
    RunFacts run_;
};

} // namespace sitehazard
