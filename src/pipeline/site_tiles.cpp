#include "pipeline/site_tiles.hpp"

#include "model/geodesy.hpp"
#include "model/ledger.hpp"
#include "pipeline/stages.hpp"
#include "survey/terrain.hpp"

namespace sitehazard {
namespace {

/// A crowded tile is cut into parts of this many sites, which bounds its memory and evens out the threads.
constexpr int most_sites = 1024;

/// Beyond the terrain rings: room for a coarse cell of land cover and the hectare round it, m.
constexpr double layer_margin = 1500;

struct Glanced {
    std::string batch;
    std::vector<std::pair<SiteFile::Glance, std::size_t>> features; // with their sizes in the batch
    Box reach;
};

/// Interleaves the bits of a tile's row and column.
std::uint64_t z_order(TileKey key) {
    const auto row = static_cast<std::uint32_t>(key.row) ^ 0x80000000U;
    const auto col = static_cast<std::uint32_t>(key.col) ^ 0x80000000U;
    std::uint64_t order = 0;
    for (unsigned bit = 0; bit < 32; ++bit) {
        order |= std::uint64_t{(row >> bit & 1U) << 1U | (col >> bit & 1U)} << (2 * bit);
    }
    return order;
}

} // namespace

SiteTiles::SiteTiles(const Job& job, double tile_size, const std::string& folder, Notices& notices)
    : tile_degrees_(tile_size / 100'000), spool_(folder) {
    const LayerSource& source = job.sites.source;
    for (const std::string& path : source.all_files()) {
        const SiteFile& file = *files_.emplace_back(std::make_unique<SiteFile>(path, job.sites, notices));
        const auto same_type = [](const Field& a, const Field& b) { return a.type == b.type; };
        if (file.projection() != first_file().projection() ||
            !std::equal(file.kept_fields().begin(), file.kept_fields().end(), first_file().kept_fields().begin(),
                        same_type)) {
            throw JobError(
                "{}: {} differs from {} in its CRS or in the type of a kept column. Run them as separate jobs.",
                source.at("path"), path, first_file().reader().path());
        }
        take_file(file, job);
    }
    spool_.finish();
    if (rows_ == 0) {
        throw RunError("{} has no sites{}. Check the file{}.", first_file().reader().path(),
                       source.where.empty() ? "" : " that pass the filter",
                       source.where.empty() ? "" : " and sites.where");
    }
}

void SiteTiles::take_file(const SiteFile& file, const Job& job) {
    const auto look = [&](const std::string& batch) {
        Glanced glanced{batch};
        InputValues columns;
        const Ledger ledger(job.inputs, columns);
        Feature feature;
        std::size_t left = batch.size();
        for (ByteReader bytes(batch); feature.take(bytes); left = bytes.rest().size()) {
            const SiteFile::Glance glance = file.glance(feature);
            glanced.features.emplace_back(glance, left - bytes.rest().size());
            if (is_finite(glance.centre)) {
                columns[Input::height] = glance.height;
                const double height = ledger.given(Input::height).value;
                const double tallest = height == height_of_building ? spec_of(Input::height).range.max : height;
                const double reach = 1.5 * glance.radius + terrain_reach(tallest) + layer_margin;
                glanced.reach.add(LocalPlane(glance.centre).disc(reach));
            }
        }
        return glanced;
    };
    const auto sort_in = [&](const Glanced& glanced) {
        std::string_view rest = glanced.batch;
        std::string record;
        for (const auto& [glance, size] : glanced.features) {
            TileKey key = TileKey::at(glance.centre, tile_degrees_);
            key.part = counts_[key]++ / most_sites;
            record.clear();
            put(record, rows_++);
            put(record, static_cast<std::uint32_t>(files_.size() - 1));
            spool_.add(key, record.append(rest.substr(0, size)));
            rest.remove_prefix(size);
            if (glance.geometry_type != 0) {
                geometry_types_.insert(glance.geometry_type);
            }
        }
        reach_.add(glanced.reach);
    };
    run_stages(batches_of(file.reader()), look, sort_in);
}

std::vector<TileKey> SiteTiles::tiles() const {
    std::vector<TileKey> keys = spool_.keys();
    std::stable_sort(keys.begin(), keys.end(), [](TileKey a, TileKey b) { return z_order(a) < z_order(b); });
    return keys;
}

std::vector<Site> SiteTiles::sites_of(TileKey tile) const {
    const std::string records = spool_.read(tile);
    std::vector<Site> sites;
    Feature feature;
    for (ByteReader bytes(records); !bytes.done();) {
        const auto row = bytes.get<std::int64_t>();
        const SiteFile& file = *files_.at(bytes.get<std::uint32_t>());
        feature.take(bytes);
        sites.push_back(file.site(feature, row));
    }
    return sites;
}

} // namespace sitehazard
