#include "gis/geometry/box_index.hpp"

#include <cpl_conv.h>
#include <cpl_quad_tree.h>

namespace sitehazard {
namespace {

CPLRectObj rect_of(const Box& box) {
    return {box.min.x, box.min.y, box.max.x, box.max.y};
}

} // namespace

void BoxIndex::Destroy::operator()(void* tree) const {
    CPLQuadTreeDestroy(static_cast<CPLQuadTree*>(tree));
}

BoxIndex::BoxIndex(std::vector<Box> boxes) : boxes_(std::move(boxes)) {
    if (boxes_.empty()) {
        return;
    }
    for (const Box& box : boxes_) {
        whole_.add(box);
    }
    const CPLRectObj all = rect_of(whole_);
    CPLQuadTree* tree = CPLQuadTreeCreate(&all, nullptr);
    tree_.reset(tree);
    CPLQuadTreeSetMaxDepth(tree, CPLQuadTreeGetAdvisedMaxDepth(static_cast<int>(boxes_.size())));
    for (Box& box : boxes_) {
        const CPLRectObj rect = rect_of(box);
        CPLQuadTreeInsertWithBounds(tree, &box, &rect);
    }
}

std::vector<std::size_t> BoxIndex::meeting(const Box& box) const {
    std::vector<std::size_t> places;
    if (tree_ && !box.empty()) {
        const CPLRectObj rect = rect_of(box);
        int count = 0;
        void** items = CPLQuadTreeSearch(static_cast<const CPLQuadTree*>(tree_.get()), &rect, &count);
        for (const void* item : std::span(items, count)) {
            places.push_back(static_cast<const Box*>(item) - boxes_.data());
        }
        CPLFree(items);
        std::sort(places.begin(), places.end());
    }
    return places;
}

} // namespace sitehazard
