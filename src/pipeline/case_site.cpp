#include "pipeline/case_site.hpp"

#include "model/error.hpp"
#include "model/geodesy.hpp"
#include "model/text.hpp"
#include "pipeline/screening.hpp"
#include "structures/framework/site_feed.hpp"

#include <filesystem>

namespace sitehazard {
namespace {

/// Imposes on the job those of the case's inputs that change a site's criteria.
void impose_case_inputs(const Section& root, const Record& inputs, Job& job) {
    for (const Parameter& parameter : inputs.form().parameters()) {
        const std::optional<Input> input = find_input(parameter.criterion);
        if (input && root.has(parameter.key)) {
            job.inputs.set[*input] =
                root.value(parameter.key, [&](const Cell& cell) { return read_input(*input, cell); });
        }
    }
}

/// Supplies the settings of the job that are not among a site's results.
void feed_job_settings(const Section& root, const Job& job, Record& inputs) {
    if (const auto edition = inputs.form().find("wind_standard")) {
        const double of_job =
            inputs.form().parameters()[*edition].read(std::string_view(edition_name(job.standards.wind)));
        if (inputs.origin(*edition) != Origin::given) {
            inputs.set(*edition, of_job, Origin::site);
        } else if (inputs.value(*edition) != of_job) {
            root.fail("wind_standard", fmt::format("the job follows {}. Remove this key, or change the job.",
                                                   edition_name(job.standards.wind)));
        }
    }
    if (const auto life = inputs.form().find("design_life"); life && inputs.origin(*life) != Origin::given) {
        const InputValues no_columns;
        inputs.set(*life, Ledger(job.inputs, no_columns).given(Input::design_life).value, Origin::site);
    }
}

SiteResult screen_case_site(const Section& site, const Job& job, Notices& notices) {
    const std::vector<double> at = site.numbers("at", {-180, 360});
    if (at.size() != 2 || std::abs(at[1]) > 90) {
        site.fail("at", "give the longitude and then the latitude, such as at = [174.826, -41.169].");
    }
    const Point position{wrap_longitude(at[0]), at[1]};
    const Layers layers(job, {LocalPlane(position).disc(15'000), std::filesystem::temp_directory_path(), &notices});
    SiteResult result = screen_sites({point_site(position)}, job, layers, 2000).front();
    layers.report(notices);
    return result;
}

/// The site's flags, without those of a hazard that the calculator takes nothing from.
std::vector<std::string> site_warnings(const SiteResult& result, const Form& form) {
    const bool wind = form.find("wind_region") || form.find("wind_zone");
    const bool quake = form.find("soil_class") || form.find("hazard_factor");
    std::vector<std::string> warnings;
    for (std::size_t i = 0; i < flag_count; ++i) {
        const FlagSpec& flag = spec_of(static_cast<Flag>(i));
        if (result.flags.has(flag.flag) && (wind || flag.effect != Effect::wind) &&
            (quake || flag.effect != Effect::quake)) {
            warnings.push_back(fmt::format("At the site ({}): {}", flag.code, flag.words));
        }
    }
    return warnings;
}

} // namespace

CaseSite feed_from_site(const Section& root, const std::string& case_path, const Calculator& calculator,
                        Record& inputs) {
    const Section site = root.table("site");
    site.allow({"job", "at"});
    if (!site.has("job")) {
        site.fail("job", "is missing. Give the job whose layers describe the site.");
    }
    Job job = read_job(std::filesystem::path(case_path).parent_path() / site.text("job"), {}, SitesAre::optional);
    feed_job_settings(root, job, inputs);
    impose_case_inputs(root, inputs, job);
    Notices notices;
    const SiteResult result = screen_case_site(site, job, notices);
    if (result.flags.status() == Status::failed) {
        root.fail("site", result.message);
    }
    try {
        SiteFeed(calculator).fill(result, inputs);
    } catch (const ValueError& error) {
        root.fail("site", error.what());
    }
    CaseSite found{fmt::format("{:.6f}, {:.6f}, by the job {}", result.position.x, result.position.y, site.text("job")),
                   site_warnings(result, calculator.form)};
    for (const Notice& notice : notices.list()) {
        found.warnings.push_back(without_secrets(notice.text));
    }
    return found;
}

} // namespace sitehazard
