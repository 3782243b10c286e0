#include "commands/determine/determine.hpp"

#include "base/text.hpp"
#include "gis/append.hpp"
#include "gis/fingerprint.hpp"
#include "gis/geometry/shape.hpp"
#include "hazards/catalogue.hpp"
#include "layers/determinations/reading.hpp"

#include <ctime>

namespace sitehazard {
namespace {

/// The site, once it is known to take the values. The determinations so far play no part, and need not exist.
Site tried_site(Job job, const SiteChoice& choice) {
    std::erase_if(job.layers.layers, [](const GivenLayer& layer) { return layer.kind->spec.name == "determinations"; });
    const SiteInquiry inquiry(job, choice);
    if (inquiry.any_failed()) {
        throw JobError("nothing was recorded, since the site cannot be worked with these values. {}",
                       inquiry.result(0).message);
    }
    return inquiry.sites().front();
}

NewFeature feature_for(const Determination& record, const Site& site) {
    using Kind = NewFeature::Kind;
    NewFeature feature{"determinations",
                       site.parcel.empty() ? point_wkb(site.centre) : polygon_wkb(site.parcel),
                       {{"reference", Kind::text, record.reference, true},
                        {"author", Kind::text, record.author, true},
                        {"date", Kind::date, record.date, true},
                        {"expires", Kind::date, record.expires},
                        {"note", Kind::text, record.note},
                        {"recorded", Kind::text, utc_text(std::time(nullptr))}}};
    for (const Input* input : all_inputs()) {
        if (const double value = record.values[*input]; known(value)) {
            const bool is_number = input->choices.empty();
            feature.values.push_back({input->name, is_number ? Kind::number : Kind::text,
                                      is_number ? fmt::format("{}", value) : input->text(value)});
        }
    }
    return feature;
}

/// Reads the layer back, as a run would.
void describe_standing(const Job& job, const SiteChoice& choice, const Determination& record, Recorded& recorded) {
    const SiteInquiry inquiry(job, choice);
    const auto& determined = inquiry.result(0).of<SiteDeterminations>();
    bool applies = false;
    for (const SiteDetermination& one : determined.all) {
        recorded.text += one.words() + '\n';
        applies = applies || (one.standing == Standing::applies && one.heading() == record.heading() &&
                              one.record->gives == record.gives);
    }
    recorded.text += determined.without.empty() ? "" : determined.without + '\n';
    if (!applies) {
        recorded.warning = "It is recorded, but does not now apply to the site. Check its dates, and any filter on "
                           "layers.determinations.\n";
    }
}

} // namespace

Recorded record_determination(Job job, const SiteChoice& choice, Determination record) {
    const GivenLayer* layer = job.layers.find("determinations");
    if (layer == nullptr) {
        throw JobError("{} has nowhere to keep determinations. Add these lines, and the file will be made:\n"
                       "[layers.determinations]\npath = \"determinations.gpkg\"",
                       name_of_file(job.path));
    }
    record.values = job.inputs.set;
    record.gives = gives_text(record.values);
    try {
        check_determination(record);
    } catch (const ValueError& error) {
        throw JobError("the determination was not recorded: {}", error.what());
    }
    const Site site = tried_site(job, choice);
    const std::string place = append_feature(layer->source, feature_for(record, site));

    const std::string land =
        site.parcel.empty()
            ? fmt::format("the point {:.6f},{:.6f}: the parcel that holds it, and any point within {:g} m",
                          site.centre.x, site.centre.y, std::any_cast<const DeterminationsJob&>(layer->settings).radius)
            : "all the land of site " + quote(site.id);
    Recorded recorded{fmt::format("Recorded {} in {}, for {}.\n", record.reference, place, land)};
    job.inputs.set = {};
    try {
        describe_standing(job, choice, record, recorded);
    } catch (const Error& error) {
        recorded.warning =
            fmt::format("It is recorded, but the layer could not be read back: {}\n", without_secrets(error.what()));
    }
    return recorded;
}

} // namespace sitehazard
