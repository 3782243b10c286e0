#include "commands/site/site.hpp"

#include "base/files/output_name.hpp"
#include "base/files/staged_output.hpp"
#include "base/text.hpp"
#include "gis/crs/projection.hpp"
#include "model/geometry/coordinates.hpp"
#include "report/site/index.hpp"
#include "report/style/wording.hpp"

namespace sitehazard {
namespace {

SiteReport under_title_block(SiteReport report, const TitleBlock& title_block) {
    report.title_block = title_block;
    return report;
}

} // namespace

SiteAnswer describe_site(const Job& job, const SiteChoice& choice, std::string (*render)(const SiteReport&),
                         const TitleBlock& title_block) {
    const SiteInquiry inquiry(job, choice);
    return {.text = render(under_title_block(inquiry.report(0), title_block)), .any_failed = inquiry.any_failed()};
}

SiteAnswer publish_site_pages(const Job& job, const SiteChoice& choice, const std::string& path, bool overwrite,
                              int threads, const TitleBlock& title_block) {
    if (!choice.where) {
        refuse_unless_page(path);
    }
    StagedOutput output(path, overwrite, job.input_files(),
                        choice.where ? StagedOutput::Kind::folder : StagedOutput::Kind::file);
    const SiteInquiry inquiry(job, choice);
    std::string written = output.path();
    if (choice.where) {
        const std::vector<std::string> names = inquiry.file_names(".html");
        SiteIndex index;
        for (std::size_t i = 0; i < inquiry.sites().size(); ++i) {
            const Site& site = inquiry.sites()[i];
            index.add(names[i], inquiry.result(i), inquiry.reporter().label_of(site),
                      inquiry.reporter().kept_cells(site));
        }
        const auto write_page = [&](std::size_t i, const SiteReport& report) {
            output.write(output.staged() + "/" + names[i], listed_site_html(under_title_block(report, title_block), i));
        };
        inquiry.report_all(write_page, threads);
        output.write(output.staged() + "/index.html", index.html(*choice.where, inquiry.run()));
        written = fmt::format("{} and {}/index.html", counted(inquiry.sites().size(), "page"), written);
    } else {
        output.write(output.staged(), site_html(under_title_block(inquiry.report(0), title_block)));
    }
    output.publish();
    return {.log = fmt::format("Wrote {}\n", written), .any_failed = inquiry.any_failed()};
}

Point position_asked(const std::vector<double>& at) {
    constexpr Range longitudes{-180, 360};
    constexpr Range latitudes{-85, 85};
    // No easting of NZTM is as large as a northing, so either order is plain.
    if (const Point grid{std::min(at[0], at[1]), std::max(at[0], at[1])}; looks_of(grid) == Looks::nztm) {
        return Projection::of(crs_of(Looks::nztm))->to_lonlat(grid);
    }
    if (!longitudes.contains(at[0]) || !latitudes.contains(at[1])) {
        throw JobError("--at: {},{} is not a longitude and a latitude in degrees, nor NZTM. {}", at[0], at[1],
                       latitudes.contains(at[0]) && longitudes.contains(at[1])
                           ? fmt::format("The longitude comes first: try --at {},{}", at[1], at[0])
                           : "Give them as in --at 174.82,-41.17");
    }
    return {at[0], at[1]};
}

} // namespace sitehazard
