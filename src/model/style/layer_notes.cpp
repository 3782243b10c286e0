#include "model/style/layer_notes.hpp"

#include "base/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sitehazard {
namespace {

/// The abstract, and what QGIS and ArcGIS have no place of their own for.
std::string abstract_with_basis(const LayerNotes& notes) {
    std::string text = notes.abstract;
    for (const std::string& more : {notes.basis.empty() ? "" : "Basis: " + notes.basis, notes.origin()}) {
        if (!more.empty()) {
            append_item(text, more, "\n\n");
        }
    }
    return text;
}

} // namespace

const FieldNote* LayerNotes::field(std::string_view name) const {
    const auto found =
        std::find_if(fields.begin(), fields.end(), [name](const FieldNote& note) { return note.field == name; });
    return found != fields.end() ? &*found : nullptr;
}

std::string LayerNotes::origin() const {
    if (date.empty()) {
        return {};
    }
    return fmt::format("Screened on {}{}{}.", date, organisation.empty() ? "" : " for " + organisation,
                       run_id.empty() ? "" : " (run " + run_id + ")");
}

std::string LayerNotes::text() const {
    std::string all = abstract_with_basis(*this);
    if (!credits.empty()) {
        append_item(all, "Credits: " + join(credits, "; "), "\n\n");
    }
    if (!licence.empty()) {
        append_item(all, "Licence: " + licence, "\n\n");
    }
    return all;
}

std::string xml_text(std::string_view text) {
    std::string escaped;
    for (const char c : text) {
        if (c == '&' || c == '<' || c == '>') {
            escaped += c == '&' ? "&amp;" : (c == '<' ? "&lt;" : "&gt;");
        } else if (c == '"') {
            escaped += "&quot;";
        } else if (static_cast<unsigned char>(c) >= ' ' || c == '\n' || c == '\t') {
            escaped += c;
        }
    }
    replace_all(escaped, "\xEF\xBF\xBE", "");
    replace_all(escaped, "\xEF\xBF\xBF", "");
    return escaped;
}

std::string xml_element(std::string_view name, std::string_view text) {
    return text.empty() ? "" : fmt::format("<{0}>{1}</{0}>", name, xml_text(text));
}

std::string qgis_metadata(const LayerNotes& notes) {
    std::string body = xml_element("identifier", notes.run_id) + "<language>en</language><type>dataset</type>\n" +
                       xml_element("title", notes.title) + "\n" + xml_element("abstract", abstract_with_basis(notes)) +
                       "\n<keywords vocabulary=\"gmd:topicCategory\"><keyword>Planning Cadastre</keyword></keywords>\n";
    if (!notes.organisation.empty()) {
        body += fmt::format("<contact>{}{}<role>publisher</role></contact>\n", xml_element("name", notes.organisation),
                            xml_element("organization", notes.organisation));
    }
    body += "<constraints type=\"Use\">For screening, not for design.</constraints>\n";
    for (const std::string& credit : notes.credits) {
        body += xml_element("rights", credit) + "\n";
    }
    body += xml_element("license", notes.licence) + "\n" + xml_element("history", notes.origin()) + "\n";
    if (!notes.date.empty()) { // QGIS has had dates since 3.30, and a temporal extent from the first
        body += fmt::format("<dates><date type=\"Created\" value=\"{0}T00:00:00\"/></dates>\n"
                            "<extent><temporal><instant>{0}T00:00:00</instant></temporal></extent>\n",
                            xml_text(notes.date));
    }
    return fmt::format("<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>\n"
                       "<qgis version=\"3.22.0\">\n{}</qgis>\n",
                       body);
}

std::string esri_metadata(const LayerNotes& notes) {
    std::string attributes;
    for (const FieldNote& note : notes.fields) {
        attributes += fmt::format("<attr>{}{}{}</attr>", xml_element("attrlabl", note.field),
                                  xml_element("attalias", note.alias), xml_element("attrdef", note.description));
    }
    return fmt::format("<metadata xml:lang=\"en\"><Esri><ArcGISFormat>1.0</ArcGISFormat></Esri><dataIdInfo>"
                       "<idCitation>{}<date>{}</date></idCitation>{}{}<resConst><Consts>{}</Consts></resConst>"
                       "</dataIdInfo><eainfo><detailed>{}</detailed></eainfo></metadata>",
                       xml_element("resTitle", notes.title),
                       xml_element("createDate", notes.date.empty() ? "" : notes.date + "T00:00:00"),
                       xml_element("idAbs", abstract_with_basis(notes)),
                       xml_element("idCredit", join(notes.credits, "; ")), xml_element("useLimit", notes.licence),
                       attributes);
}

} // namespace sitehazard
