#pragma once

#include "commands/fetch/sources.hpp"
#include "gis/remote/feature_pages.hpp"

namespace sitehazard {

/// How many features to ask for at once. A service may fail on a page that it allows, if the features are large.
class PageSize {
public:
    explicit PageSize(std::size_t most = 1) : most_(most), size_(most) {}

    [[nodiscard]] std::size_t get() const { return size_; }
    /// Halves it. False if it is 1 already.
    bool shrink();
    /// Doubles it after a run of good pages. Each time that proves too much, it waits twice as long.
    void note_success();

private:
    std::size_t most_;
    std::size_t size_;
    std::size_t successes_ = 0;
    std::size_t patience_ = 4;
    bool just_grown_ = false;
};

/// A layer that a service hands out a page at a time.
class PagedLayer {
public:
    PagedLayer(Download& download, const FeatureRequest& request, FeaturePages::Format format);
    virtual ~PagedLayer() = default;

    /// Pages are not a snapshot. If they do not add up to the service's count, the layer is read once more.
    Fetched fetch(const Service& service, const std::string& url);

    virtual std::size_t count() = 0;

protected:
    struct Page {
        std::size_t features = 0;
        bool more = false; ///< the service says that it held some back
    };

    virtual void read_pages() = 0;

    /// The page that `name` stands for, whatever its size: from the cache if an earlier run got this far and the count
    /// has not changed since. `url` is asked again whenever `size_` has shrunk.
    Page page(const std::string& name, const std::function<std::string()>& url);

    /// W,S,E,N
    [[nodiscard]] std::string box_parameter() const;

    Download& download_;
    FeatureRequest request_;
    FeaturePages pages_;
    PageSize size_;
    std::size_t total_ = 0;
    bool slow_ = false; ///< as Http::Query's

private:
    std::size_t received_ = 0;
};

} // namespace sitehazard
