#include "commands/site/site_search.hpp"

#include "base/cancellation.hpp"
#include "base/files/mapped_scratch.hpp"
#include "base/text.hpp"
#include "engine/engine.hpp"
#include "report/style/wording.hpp"
#include "sites/label.hpp"
#include "sites/search/address_index.hpp"
#include "sites/tiles.hpp"

namespace sitehazard {
namespace {

[[noreturn]] void refuse_to_choose(const AddressIndex& index, const AddressMatches& found, const std::string& address) {
    std::string list;
    for (const AddressMatch& match : found.best) {
        list += fmt::format("\n  {}  --id {}", quote(index.label(match.index)), quote(index.id(match.index)));
    }
    if (found.total > found.best.size()) {
        list += fmt::format("\n  and {} more", counted(found.total - found.best.size()));
    }
    if (found.total == 1) {
        throw JobError("--find: no site is exactly {}. If this is the one, give its address or its id:{}",
                       quote(address), list);
    }
    throw JobError("--find: {} may be {}. Give more of the address, or an id:{}", counted(found.total, "site"),
                   quote(address), list);
}

} // namespace

std::int64_t row_of_address(const Job& job, const std::string& address) {
    constexpr std::size_t most_listed = 20;
    if (trim(address).empty() || address.size() > longest_address_query) {
        throw JobError("--find: give an address of up to {} characters, as in --find \"12 Main Road\".",
                       longest_address_query);
    }
    Notices unheard;
    const SiteTiles tiles(job.sites, job.inputs, default_tile_size, temporary_folder_on_disk(), unheard);
    const SiteLabel label(job.sites.label, names_of_fields(tiles.first_file().kept_fields()));
    std::vector<std::string> labels(tiles.site_count());
    std::vector<std::string> ids(tiles.site_count());
    for (const TileKey key : tiles.tiles()) {
        stop_if_interrupted();
        for (const Site& site : tiles.sites_of(key)) {
            const std::string text = label.text(site.kept);
            labels.at(site.row) = text.empty() ? site.id : text;
            ids.at(site.row) = site.id;
        }
    }
    const AddressIndex index(std::move(labels), std::move(ids));
    const AddressMatches found = index.find(address, most_listed);
    if (found.total == 0) {
        throw JobError(
            "--find: none of the {} is {}. {}", counted(index.size(), "site"), quote(address),
            label.places().empty()
                ? "They go by their ids: name the columns of their address as label in [sites]."
                : fmt::format("Check the number, or try the street alone. The first is {}.", quote(index.label(0))));
    }
    if (!found.certain) {
        refuse_to_choose(index, found, address);
    }
    return static_cast<std::int64_t>(found.best.front().index);
}

} // namespace sitehazard
