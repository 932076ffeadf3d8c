// The sheet on A4 pages. Measures are points.
#include <fmt/format.h>

#include <algorithm>

#include "core/io/text.h"
#include "core/sheet/content.h"

namespace burin::sheet {
namespace {

constexpr double kPageWidth = 595.28, kPageHeight = 841.89;
constexpr double kMargin = 36, kWidth = kPageWidth - 2 * kMargin, kFoot = kPageHeight - 52;
constexpr double kGutter = 14, kCellGap = 5, kRowPadding = 3.5;
constexpr TextStyle kSmall{.size = 7, .colour = kMuted};

double heightAt(const Image& image, double width) { return width * image.height / image.width; }

class PageWriter {
public:
    /// With `pages` at zero it only counts them.
    PageWriter(const Content& content, int pages)
        : content_(content), pages_(pages), canvas_({kPageWidth, kPageHeight}, content.title + " · " + content.kind) {}

    /// Returns the number of pages.
    int write(const Context& context) {
        heading();
        for (const Section& section : content_.sections) {
            context.checkpoint();
            write(section);
        }
        endPage();
        return page_;
    }

    std::string finish() { return canvas_.finish(); }

private:
    void rule(Rgb colour, double width) { canvas_.line({kMargin, y_}, {kMargin + kWidth, y_}, colour, width); }

    void picture(const Image& image, const Vec2& at, double width) {
        if (pages_ > 0) canvas_.image(image, at, width);
    }

    void endPage() {
        y_ = kFoot + 12;
        rule(kRule, 0.5);
        canvas_.text(fmt::format("Burin · {} · {}", content_.date, content_.title), {kMargin, y_ + 5}, kWidth - 80,
                     {.size = 7, .colour = kMuted, .mostLines = 1});
        canvas_.text(fmt::format("Page {} of {}", ++page_, pages_), {kMargin, y_ + 5}, kWidth,
                     {.size = 7, .colour = kMuted, .align = Align::Right});
        canvas_.endPage();
        y_ = kMargin;
    }

    /// Whether it took a new page.
    bool makeRoom(double height) {
        if (y_ + height <= kFoot) return false;
        endPage();
        return true;
    }

    void heading() {
        const TextStyle badge{.size = 10, .colour = kPaper, .bold = true};
        const Vec2 size = canvas_.measure(content_.verdict(), kWidth, badge) + Vec2(24, 10);
        const Vec2 corner(kMargin + kWidth - size.x(), y_ + 12);
        canvas_.box(corner, size, content_.verdictColour(), size.y() / 2);
        canvas_.text(content_.verdict(), corner + Vec2(12, 5), kWidth, badge);
        const double room = kWidth - size.x() - kGutter;
        y_ += canvas_.text(upperCase(content_.kind), {kMargin, y_}, room,
                           {.size = 7.5, .colour = kAccent, .bold = true}) +
              1;
        y_ += canvas_.text(content_.title, {kMargin, y_}, room, {.size = 20, .bold = true, .mostLines = 2});
        y_ += canvas_.text(content_.subtitle, {kMargin, y_}, room, {.colour = kMuted, .mostLines = 2}) + 9;
        canvas_.box({kMargin, y_}, {kWidth, 38}, kPanel, 5);
        const double each = (kWidth - 24) / double(content_.headline.size());
        for (double x = kMargin + 12; const Fact& fact : content_.headline) {
            canvas_.text(fact.name, {x, y_ + 7}, each, kSmall);
            canvas_.text(fact.value, {x, y_ + 17}, each - 6, {.size = 11, .bold = true, .mostLines = 1});
            x += each;
        }
        y_ += 38;
    }

    void figures(const std::vector<Figure>& all) {
        double x = kMargin, height = 0;
        const double width = (kWidth - kGutter) / 2;
        for (const Figure& figure : all) {
            height = heightAt(figure.image, width);
            picture(figure.image, {x, y_ + 6}, width);
            canvas_.text(figure.caption, {x, y_ + height + 7}, width,
                         {.size = kSmall.size, .colour = kMuted, .align = Align::Centre});
            x += width + kGutter;
        }
        if (!all.empty()) y_ += height + 23;
    }

    void facts(const std::vector<Fact>& all) {
        constexpr double kNameWidth = 62;
        const std::size_t half = (all.size() + 1) / 2;
        const double width = (kWidth - kGutter) / 2;
        for (std::size_t row = 0; row < half; ++row) {
            double height = 0;
            for (std::size_t i = row; i < all.size(); i += half)
                height = std::max(height, canvas_.measure(all[i].value, width - kNameWidth, {}).y());
            makeRoom(height);
            for (std::size_t i = row; i < all.size(); i += half) {
                const double x = kMargin + (i < half ? 0 : width + kGutter);
                canvas_.text(all[i].name, {x, y_}, kNameWidth, {.colour = kMuted});
                canvas_.text(all[i].value, {x + kNameWidth, y_}, width - kNameWidth, {});
            }
            y_ += height + 2;
        }
        if (!all.empty()) y_ += 6;
    }

    /// Calls `visit` with each column's index, left edge and width.
    template <class Visit>
    static void acrossColumns(const std::vector<Column>& columns, const Visit& visit) {
        double total = 0, x = kMargin + kCellGap;
        for (const Column& column : columns) total += column.share;
        for (std::size_t i = 0; i < columns.size(); ++i) {
            const double width = (kWidth - kCellGap) * columns[i].share / total;
            visit(i, x, width - kCellGap);
            x += width;
        }
    }

    void tableHead(const std::vector<Column>& columns) {
        canvas_.box({kMargin, y_}, {kWidth, 15}, kPanel);
        acrossColumns(columns, [&](std::size_t i, double x, double width) {
            canvas_.text(columns[i].title, {x, y_ + 3.2}, width, {7, kMuted, true, columns[i].align, 1});
        });
        y_ += 15;
    }

    double cellHeight(const Cell& cell, double width, bool bold) {
        if (cell.image.width > 0) return heightAt(cell.image, width);
        return canvas_.measure(cell.text, width, {.bold = bold}).y() +
               (cell.detail.empty() ? 0 : canvas_.measure(cell.detail, width, kSmall).y() + 1);
    }

    void table(const Section& section) {
        for (const std::vector<Cell>& row : section.rows) {
            double height = 0, words = 0;
            acrossColumns(section.columns, [&](std::size_t i, double, double width) {
                const double own = cellHeight(row[i], width, isRowName(row, i));
                height = std::max(height, own);
                if (row[i].image.width == 0) words = std::max(words, own);
            });
            const bool first = &row == section.rows.data();
            if (makeRoom(height + 2 * kRowPadding + (first ? 15 : 0)) || first) tableHead(section.columns);
            acrossColumns(section.columns, [&](std::size_t i, double x, double width) {
                if (row[i].image.width > 0)
                    return picture(row[i].image, {x, y_ + kRowPadding + (height - heightAt(row[i].image, width)) / 2},
                                   width);
                const Align align = section.columns[i].align;
                double y = y_ + kRowPadding + (height - words) / 2;
                y += canvas_.text(row[i].text, {x, y}, width, {.bold = isRowName(row, i), .align = align}) + 1;
                canvas_.text(row[i].detail, {x, y}, width, {.size = kSmall.size, .colour = kMuted, .align = align});
            });
            y_ += height + 2 * kRowPadding;
            rule(kRule, 0.5);
        }
    }

    void notes(const std::vector<Note>& all) {
        for (const Note& note : all) {
            const TextStyle style{.size = 8, .colour = note.colour == kMuted ? kMuted : kInk, .mostLines = 20};
            y_ += 3.5;
            makeRoom(canvas_.measure(note.text, kWidth - 12, style).y());
            canvas_.box({kMargin + 1, y_ + 2.4}, {5, 5}, note.colour, 2.5);
            y_ += canvas_.text(note.text, {kMargin + 12, y_}, kWidth - 12, style);
        }
    }

    void write(const Section& section) {
        y_ += 13;
        makeRoom(section.figures.empty() ? 56 : 350);  // A set-up's pictures stay with its first operation.
        canvas_.text(section.aside, {kMargin, y_ + 2.5}, kWidth, {.colour = kMuted, .align = Align::Right});
        y_ +=
            canvas_.text(section.title, {kMargin, y_}, kWidth - 100, {.size = 11.5, .bold = true, .mostLines = 2}) + 3;
        rule(kInk, 0.8);
        y_ += 0.8;
        figures(section.figures);
        facts(section.facts);
        table(section);
        notes(section.notes);
    }

    const Content& content_;
    int pages_;
    Canvas canvas_;
    int page_ = 0;
    double y_ = kMargin;
};

}  // namespace

std::string asPdf(const Content& content, const Context& context) {
    PageWriter writer(content, PageWriter(content, 0).write(context));
    writer.write(context);
    return writer.finish();
}

}  // namespace burin::sheet
