#pragma once

#include "results/publishing/own_work.hpp"

#include <cpl_minixml.h>
#include <ogrsf_frmts.h>

namespace sitehazard::testing {

/// Tests of what is handed to others, on three sites with a kept column.
class Published : public Unattended {
protected:
    Published() {
        write_small_job(path(""), "keep = ['note']\ncredit = 'Parcels & <more>, CC BY'\n");
        job = text_of("job.toml") +
              "[report]\ntitle = 'Ōtaki <b>\"zones\"</b>'\norganisation = 'Example City Council'\n"
              "[output]\nlicence = 'CC BY 4.0'\nabstract = 'For the counter.'\n";
        write("job.toml", job);
    }

    static Words to(const std::string& output, const Words& more = {}) {
        return plus({"run", "job.toml", "--output", output}, more);
    }
    [[nodiscard]] Words columns_of(const std::string& name) const { return read_table(path(name)).columns; }

    [[nodiscard]] GDALDatasetUniquePtr open(const std::string& name, unsigned flags = 0) const {
        GDALAllRegister();
        GDALDatasetUniquePtr file(GDALDataset::Open(path(name).c_str(), GDAL_OF_VECTOR | flags));
        if (!file) {
            throw std::runtime_error("cannot open " + name);
        }
        return file;
    }
    /// The first value of the answer.
    std::string ask(const std::string& name, const std::string& sql, unsigned flags = 0) const {
        const GDALDatasetUniquePtr file = open(name, flags);
        OGRLayer* rows = file->ExecuteSQL(sql.c_str(), nullptr, nullptr);
        std::string answer;
        if (const OGRFeatureUniquePtr row(rows != nullptr ? rows->GetNextFeature() : nullptr); row) {
            answer = row->GetFieldAsString(0);
        }
        file->ReleaseResultSet(rows);
        return answer;
    }
};

/// The text at a path in an XML document, through GDAL's parser.
inline std::string xml_value(const std::string& document, const char* where) {
    const CPLXMLTreeCloser tree(CPLParseXMLString(document.c_str()));
    return tree ? CPLGetXMLValue(tree.get(), where, "absent") : "not XML";
}

} // namespace sitehazard::testing
