#include "core/document/form.h"

#include <string_view>

namespace burin {
namespace {

const std::vector<double>& listIn(const Value& value) { return std::get<std::vector<double>>(value); }

void take(bool& member, const Value& value) { member = std::get<bool>(value); }
void take(int& member, const Value& value) { member = int(std::get<double>(value)); }
void take(double& member, const Value& value) { member = std::get<double>(value); }
void take(std::string& member, const Value& value) { member = std::get<std::string>(value); }
void take(Vec3& member, const Value& value) { member = Vec3(listIn(value).data()); }
void take(Box2& member, const Value& value) { member = Box2(Vec2(&listIn(value)[0]), Vec2(&listIn(value)[2])); }
void take(Box3& member, const Value& value) { member = Box3(Vec3(&listIn(value)[0]), Vec3(&listIn(value)[3])); }

template <class Type>
void take(std::optional<Type>& member, const Value& value) {
    member.reset();
    if (!std::holds_alternative<std::monostate>(value)) take(member.emplace(), value);
}

}  // namespace

Form& Form::fill(Member member, const char* key) {
    if (values_ != nullptr) std::visit([&](auto* pointer) { take(*pointer, values_->get(key)); }, member.pointer);
    return *this;
}

Form& Form::group(const char* name) {
    if (list_ != nullptr) list_->group(name);
    return *this;
}

Form& Form::add(Member member, ParameterType type, const char* key, const char* label, Value initial,
                const char* help) {
    if (list_ != nullptr) list_->add(type, key, label, std::move(initial), help);
    return fill(member, key);
}

Form& Form::number(Member member, ParameterType type, const char* key, const char* label, double initial, double least,
                   double most, const char* help) {
    if (list_ != nullptr) list_->number(type, key, label, initial, least, most, help);
    return fill(member, key);
}

Form& Form::length(Member member, const char* key, const char* label, double initial, double least, double most,
                   const char* help) {
    return number(member, ParameterType::Length, key, label, initial, least, most, help);
}

Form& Form::unset(const char* words) {
    if (list_ != nullptr) list_->unset(words);
    return *this;
}

Form& Form::when(const char* key, const char* among) {
    if (list_ != nullptr) list_->when(key, among);
    return *this;
}

Form& Form::choice(std::string& member, const char* key, const char* label, const char* choices, const char* help) {
    if (list_ != nullptr) list_->choice(key, label, choices, help);
    return fill(member, key);
}

std::size_t Form::chosen(std::size_t count, const char* key, const char* label, const char* choices, const char* help) {
    if (list_ != nullptr) {
        ensure(std::size_t(std::ranges::count(std::string_view(choices), '|')) + 1 == count,
               "each choice has a meaning");
        list_->choice(key, label, choices, help);
        return 0;
    }
    const std::vector<Choice>& declared = values_->spec(key).choices;
    return std::ranges::find(declared, values_->text(key), &Choice::key) - declared.begin();
}

}  // namespace burin
