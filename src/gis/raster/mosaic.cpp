#include "gis/raster/mosaic.hpp"

#include "base/cancellation.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "gis/raster/false_zeros.hpp"
#include "gis/raster/kept_files.hpp"
#include "gis/raster/tile_descriptions.hpp"

#include <deque>
#include <mutex>
#include <numeric>

namespace sitehazard {
namespace {

constexpr double working_cell = 10; // m

/// What a read has made of zeros, as bits. They are kept with its cells, since a later run must tell of them too.
using ZeroFindings = std::uint8_t;
constexpr ZeroFindings zeros_taken_as_gaps = 1;
constexpr ZeroFindings zeros_taken_as_sea_cliff = 2;

/// The sides of a file's cells on the ground, m.
Point ground_cell(const RasterFile& file, const LayerSource& source) {
    const Point middle = file.projection->to_lonlat(file.to_crs({file.width / 2.0, file.height / 2.0}));
    const Affine to_metres = file.projection->frame_at(middle).inverse().after(file.to_crs);
    const Point sides{length(to_metres.x_axis), length(to_metres.y_axis)};
    if (!is_finite(sides)) {
        throw JobError("{}: the coordinates of {} do not fit {}. Give the CRS that they are in.", source.at("crs"),
                       file.path, file.projection->name());
    }
    return sides;
}

class FileMosaic final : public Mosaic {
public:
    FileMosaic(RasterFile first, const LayerSource& source, MosaicOptions options, Notices& notices)
        : options_(std::move(options)), notices_(&notices), cell_(ground_cell(first, source)),
          from_crs_(first.to_crs.inverse()) {
        const Window place{0, 0, first.width, first.height};
        members_.push_back({place, std::move(first)});
    }

    /// Takes the file if it lies on this grid, to within half a metre or a hundredth of a cell.
    bool accept(const RasterFile& file) {
        const Affine placed = from_crs_.after(file.to_crs);
        const Point size{static_cast<double>(file.width), static_cast<double>(file.height)};
        const Point corner{std::round(placed.origin.x), std::round(placed.origin.y)};
        const double slack = std::max(0.01, 0.5 / source_cell());
        const auto fits = [&](Point p) {
            const Point misfit = placed(p) - corner - p;
            return std::abs(misfit.x) <= slack && std::abs(misfit.y) <= slack;
        };
        if (file.projection != members_.front().file.projection || !fits({}) || !fits({size.x, 0}) ||
            !fits({0, size.y})) {
            return false;
        }
        members_.push_back({{cell_index(corner.x), cell_index(corner.y), file.width, file.height}, file});
        return true;
    }

    /// Counts cells from the corner of the whole, once every file is in.
    void finish(const LayerSource& source) {
        zeros_.resize(members_.size());
        Box whole;
        for (const Member& member : members_) {
            const Point corner{static_cast<double>(member.place.col), static_cast<double>(member.place.row)};
            whole.add({corner, corner + Point{static_cast<double>(member.place.width),
                                              static_cast<double>(member.place.height)}});
        }
        for (Member& member : members_) {
            member.place.col -= static_cast<int>(whole.min.x);
            member.place.row -= static_cast<int>(whole.min.y);
        }
        if (options_.reduce != Reduce::never) {
            // The bias keeps a 4 m grid on one side of the half, whatever its scale factor.
            across_ = std::max(1, static_cast<int>(working_cell / cell_.x + 0.45));
            down_ = std::max(1, static_cast<int>(working_cell / cell_.y + 0.45));
        }
        refuse_if_too_fine(source);
        const Affine reduced{{-whole.min.x / across_, -whole.min.y / down_}, {1.0 / across_, 0}, {0, 1.0 / down_}};
        to_cell_ = reduced.after(from_crs_);
        const Point size = reduced(whole.max);
        extent_ = {0, 0, static_cast<int>(std::ceil(size.x - 1e-6)), static_cast<int>(std::ceil(size.y - 1e-6))};
        crs_ = {members_.front().file.projection, from_crs_.inverse()(whole.centre()).x};
    }

    [[nodiscard]] double source_cell() const override { return std::max(cell_.x, cell_.y); }
    [[nodiscard]] const std::string& path() const override { return members_.front().file.path; }

    [[nodiscard]] Grid<float> read(const Window& window) const override {
        KeptBlock block = read_or_recall(window);
        if (options_.holds_heights) {
            notice_zeros(block.findings);
            notice_extremes(block.grid);
        }
        return std::move(block.grid);
    }

private:
    struct Member {
        Window place;
        RasterFile file;
    };

    /// What the zeros of one member are. It is judged from the file as a whole, when one is first met.
    struct Zeros {
        std::once_flag judged;
        ZeroFindings findings = 0; ///< none if they are plainly the sea
    };

    void refuse_if_too_fine(const LayerSource& source) const {
        constexpr double span = 10'000;    // m: what one site reads
        constexpr double most_cells = 2e9; // that span, at 0.25 m
        double cells = 0;
        for (const Member& member : members_) {
            cells += static_cast<double>(member.place.width) * member.place.height;
        }
        if (across_ > 1 && std::min(cells, span / cell_.x * span / cell_.y) > most_cells) {
            throw JobError("{}: {} has cells of {:.2g} m, so one site would read over the limit of {:.0f} million of "
                           "them. Average it to 1 m or coarser first, as with gdalwarp -r average -tr 5 5.",
                           source.at("path"), path(), source_cell(), most_cells / 1e6);
        }
    }

    void notice_extremes(const Grid<float>& heights) const {
        constexpr float deepest_shore = -10; // m
        constexpr float highest_land = 3800; // m: Aoraki is 3,724
        const auto has = [&heights](auto test) {
            return std::any_of(heights.cells.begin(), heights.cells.end(), test);
        };
        if (has([](float height) { return height < deepest_shore; })) {
            notices_->add("sea_floor",
                          fmt::format("{} goes more than {} m below sea level. If that is the sea floor, shores are "
                                      "measured as hills from it, and M_t is too high. Set the sea to 0 or to nodata.",
                                      name_of_file(path()), -deepest_shore));
        }
        if (has([](float height) { return height > highest_land; })) {
            notices_->add("elevation_improbable",
                          fmt::format("{} has ground over {} m, higher than any in either country. If its heights are "
                                      "not in metres, give their unit.",
                                      name_of_file(path()), highest_land));
        }
    }

    [[nodiscard]] KeptBlock read_or_recall(const Window& window) const {
        const auto make = [&] {
            ZeroFindings findings = 0;
            Grid<float> grid =
                across_ == 1 && down_ == 1 ? read_source(window, findings) : read_reduced(window, findings);
            return KeptBlock{std::move(grid), findings};
        };
        constexpr int worth_keeping = 9; // source cells in one of ours
        if (options_.cache_folder.empty() || across_ * down_ < worth_keeping) {
            return make();
        }
        const Window fine{window.col * across_, window.row * down_, window.width * across_, window.height * down_};
        const auto first = std::find_if(members_.begin(), members_.end(),
                                        [&fine](const Member& member) { return !fine.clipped(member.place).empty(); });
        const std::string origin = first != members_.end() ? origin_of(fine) : "";
        if (origin.empty()) {
            return make();
        }
        const std::string place =
            fmt::format("{} {} {} {}{}", fine.col, fine.row, fine.width, fine.height, first->file.path);
        return kept_block(options_.cache_folder, place, origin + place, window, make);
    }

    /// All that some source cells rest on, or nothing if that cannot be known. A seam is judged with the cells beside
    /// it, and a member's zeros with the members that it touches.
    [[nodiscard]] std::string origin_of(const Window& fine) const {
        std::vector<Window> drawn_on;
        for (const Member& member : members_) {
            if (!fine.grown(widest_seam + 1).clipped(member.place).empty()) {
                drawn_on.push_back(member.place.grown(1));
            }
        }
        std::string origin;
        for (const Member& member : members_) {
            if (std::all_of(drawn_on.begin(), drawn_on.end(),
                            [&member](const Window& other) { return other.clipped(member.place).empty(); })) {
                continue;
            }
            const auto& [at, file] = member;
            if (file.stamps.empty()) {
                return {};
            }
            origin += fmt::format("{} {} {} {} {} {} {} {}\n", file.path, file.band, file.nodata, file.metres_per_unit,
                                  options_.has_fallback, at.col, at.row, file.stamps);
        }
        return origin;
    }

    [[nodiscard]] Grid<float> read_reduced(const Window& window, ZeroFindings& findings) const {
        constexpr int most_source_cells = 1 << 21; // read at once
        Grid<float> grid(window, no_cell);
        const Window wanted = window.clipped(extent_);
        const int rows_at_once = std::max(1, most_source_cells / std::max(1, wanted.width * across_) / down_);
        for (int top = wanted.row; top < wanted.row + wanted.height && !wanted.empty(); top += rows_at_once) {
            const int rows = std::min(rows_at_once, wanted.row + wanted.height - top);
            const Grid<float> fine =
                read_source({wanted.col * across_, top * down_, wanted.width * across_, rows * down_}, findings);
            for (int row = top; row < top + rows; ++row) {
                reduce_row(fine, row * down_, {&grid.at(wanted.col, row), static_cast<std::size_t>(wanted.width)});
            }
        }
        return grid;
    }

    /// Fills one row of our cells from the source rows that start at `top`.
    void reduce_row(const Grid<float>& fine, int top, std::span<float> cells) const {
        if (options_.reduce == Reduce::middle) {
            for (std::size_t i = 0; i < cells.size(); ++i) {
                cells[i] = fine.at(fine.window.col + static_cast<int>(i) * across_ + across_ / 2, top + down_ / 2);
            }
            return;
        }
        // Down the columns first, which the compiler vectorises.
        std::vector<double> sums(fine.window.width);
        std::vector<int> counts(sums.size());
        for (int row = top; row < top + down_; ++row) {
            const float* values = &fine.at(fine.window.col, row);
            for (std::size_t i = 0; i < sums.size(); ++i) {
                const float value = std::isnan(values[i]) ? 0.0F : values[i];
                sums[i] += value;
                counts[i] += std::isnan(values[i]) ? 0 : 1;
            }
        }
        for (std::size_t i = 0; i < cells.size(); ++i) {
            const int count = std::reduce(&counts[i * across_], &counts[i * across_] + across_);
            const double sum = std::accumulate(&sums[i * across_], &sums[i * across_] + across_, 0.0);
            cells[i] = count > 0 ? static_cast<float>(sum / count) : no_cell;
        }
    }

    [[nodiscard]] Grid<float> read_source(const Window& window, ZeroFindings& findings) const {
        Grid<float> grid = read_members(window, options_.holds_heights ? &findings : nullptr);
        if (!options_.holds_heights || !has_zero(grid)) {
            return grid;
        }
        // With a margin, so that a seam is judged alike wherever the window falls.
        Grid<float> wider = read_members(window.grown(widest_seam + 1), &findings);
        if (blank_zero_seams(wider, source_cell())) {
            findings |= zeros_taken_as_gaps;
            for (int row = window.row; row < window.row + window.height; ++row) {
                std::copy_n(&wider.at(window.col, row), window.width, &grid.at(window.col, row));
            }
        }
        return grid;
    }

    static bool has_zero(const Grid<float>& grid) {
        return std::find(grid.cells.begin(), grid.cells.end(), 0.0F) != grid.cells.end();
    }

    void notice_zeros(ZeroFindings findings) const {
        if ((findings & zeros_taken_as_gaps) != 0) {
            notices_->add(
                "elevation_zeros",
                fmt::format("{} has zeros that are cut sheer out of higher ground, or lie over another tile's "
                            "heights. They were taken as gaps, and not as the sea.",
                            layer_name()));
        }
        if ((findings & zeros_taken_as_sea_cliff) != 0) {
            notices_->add("elevation_zeros",
                          fmt::format("{} has zeros that meet high ground in a sheer step. They were taken as the sea "
                                      "below a cliff. If they are a gap, give nodata = 0.",
                                      layer_name()));
        }
    }

    [[nodiscard]] std::string layer_name() const {
        return name_of_file(path()) + (members_.size() > 1 ? ", or a tile beside it," : "");
    }

    [[nodiscard]] ZeroFindings judge_zeros(const Window& place) const {
        constexpr int most_strips = 8;
        const int rows = std::clamp((1 << 21) / place.width, 1, place.height);
        const int step = std::max(rows, place.height / most_strips);
        ZeroEdges edges(place, source_cell());
        for (int top = 0; top < place.height; top += step) {
            edges.add(
                read_members(Window{place.col, place.row + top, place.width, rows}.clipped(place).grown(1), nullptr));
        }
        const ZeroEdges::Verdict verdict = edges.verdict();
        if (verdict == ZeroEdges::Verdict::doubtful && !options_.has_fallback) {
            return zeros_taken_as_sea_cliff;
        }
        return verdict != ZeroEdges::Verdict::sea ? zeros_taken_as_gaps : 0;
    }

    /// Blanks the zeros of a member, if they are gaps. Otherwise they are the sea.
    ZeroFindings mend_zeros(std::size_t member, Grid<float>& values) const {
        Zeros& zeros = zeros_[member];
        std::call_once(zeros.judged, [&] { zeros.findings = judge_zeros(members_[member].place); });
        if (zeros.findings == zeros_taken_as_gaps) {
            std::replace(values.cells.begin(), values.cells.end(), 0.0F, no_cell);
        }
        return zeros.findings;
    }

    /// The first member with data wins. Given `findings`, zeros are mended, and give way to ground that another member
    /// has there.
    [[nodiscard]] Grid<float> read_members(const Window& window, ZeroFindings* findings) const {
        constexpr float above_the_tide = 2; // m
        const auto least = static_cast<float>(options_.plausible.min);
        const auto most = static_cast<float>(options_.plausible.max);
        Grid<float> grid(window, no_cell);
        bool met_zero = false;
        for (std::size_t member = 0; member < members_.size(); ++member) {
            const auto& [place, file] = members_[member];
            const Window part = window.clipped(place);
            if (part.empty()) {
                continue;
            }
            stop_if_interrupted();
            Grid<float> values =
                reader_.read(file, {part.col - place.col, part.row - place.row, part.width, part.height});
            const bool may_cover_zeros = findings != nullptr && met_zero;
            if (findings != nullptr && has_zero(values)) {
                *findings |= mend_zeros(member, values);
                met_zero = true;
            }
            for (int row = 0; row < part.height; ++row) {
                const float* from = &values.at(values.window.col, values.window.row + row);
                float* to = &grid.at(part.col, part.row + row);
                for (int i = 0; i < part.width; ++i) {
                    const float low_enough = from[i] <= most ? from[i] : no_cell;
                    const float value = low_enough >= least ? low_enough : no_cell;
                    to[i] = std::isnan(to[i]) ? value : to[i];
                }
                for (int i = 0; may_cover_zeros && i < part.width; ++i) {
                    if (to[i] == 0 && from[i] > above_the_tide && from[i] <= most) {
                        to[i] = from[i];
                        *findings |= zeros_taken_as_gaps;
                    }
                }
            }
        }
        return grid;
    }

    MosaicOptions options_;
    Notices* notices_;
    Point cell_;
    Affine from_crs_; // to the cells of the first file
    std::vector<Member> members_;
    mutable std::deque<Zeros> zeros_; // one for each member
    int across_ = 1;
    int down_ = 1;
    mutable RasterReader reader_;
};

} // namespace

std::vector<std::unique_ptr<Mosaic>> open_mosaics(const std::vector<std::string>& files, const LayerSource& source,
                                                  const MosaicOptions& options, Notices& notices) {
    std::vector<RasterFile> described = describe_tiles(files, source, options.holds_heights, notices);
    std::vector<std::unique_ptr<FileMosaic>> grids;
    for (RasterFile& file : described) {
        if (std::none_of(grids.begin(), grids.end(), [&file](const auto& grid) { return grid->accept(file); })) {
            grids.push_back(std::make_unique<FileMosaic>(std::move(file), source, options, notices));
        }
    }
    std::vector<std::unique_ptr<Mosaic>> mosaics;
    for (auto& grid : grids) {
        grid->finish(source);
        mosaics.push_back(std::move(grid));
    }
    std::stable_sort(mosaics.begin(), mosaics.end(), [](const auto& a, const auto& b) {
        return std::round(10 * a->source_cell()) < std::round(10 * b->source_cell());
    });
    return mosaics;
}

} // namespace sitehazard
