#include "daemon/feed/template/template.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/content/slide/slide.h"

/* Text without a newline, a newline, or a placeholder. */
struct piece {
    char *text;
    const struct placeholder *placeholder;
};

static void piece_add(struct template *template, struct piece piece) {
    template->pieces = must_resize(template->pieces, (template->count + 1) * sizeof piece);
    template->pieces[template->count++] = piece;
}

static bool piece_is_newline(const struct piece *piece) {
    return piece->text && piece->text[0] == '\n';
}

static size_t most_parts(const struct template *template) {
    size_t most = 0, count = 0;
    bool in_string = false;
    for (const struct piece *piece = template->pieces; piece < template->pieces + template->count;
         piece++) {
        bool is_part = piece->placeholder && placeholder_makes_part(piece->placeholder);
        count = piece_is_newline(piece) ? 0 : count + (is_part || !in_string);
        in_string = !is_part && !piece_is_newline(piece);
        most = MAX(most, count);
    }
    return most;
}

static void doubts_warn(const struct template *template, const char *source,
                        struct warnings *warnings) {
    if (strstr(source, "{{ ") || strstr(source, "{{value"))
        warnings_add(warnings, "{{ and }} show as braces; a field has single ones, as in {a.b}");
    if (strstr(source, "  ; "))
        warnings_add(warnings, "the ; is shown, as a template takes the rest of its line");
    if (template->count > 0 && most_parts(template) > MAX_PARTS)
        warnings_add(warnings,
                     "a line has at most %d parts; further bars, fills and clocks are "
                     "left out",
                     MAX_PARTS);
}

/* Returns how much of the source it took; 0 after a failure. */
static size_t piece_parse(struct template *template, struct scope *scope, const char *source,
                          const char *at, struct warnings *warnings, struct problem *problem) {
    bool brace = *at == '{' || *at == '}';
    if (!brace || at[1] == *at) {
        size_t length = MAX(strcspn(at, "{}\n"), 1);
        piece_add(template, (struct piece){.text = must_format("%.*s", (int)length, at)});
        return length + brace;
    }
    size_t length = strcspn(at + 1, "{}");
    if (*at != '{' || at[1 + length] != '}')
        return problem_invalid(
            problem, "the %c at position %td has no partner; write %c%c for the brace itself", *at,
            at - source + 1, *at, *at);
    AUTO_FREE char *inside = must_format("%.*s", (int)length, at + 1);
    const struct placeholder *placeholder = placeholder_parse(scope, inside, warnings, problem);
    if (placeholder)
        piece_add(template, (struct piece){.placeholder = placeholder});
    return placeholder ? length + 2 : 0;
}

bool template_parse(struct template *template, struct scope *scope, const char *source,
                    struct warnings *warnings, struct problem *problem) {
    for (const char *at = source; *at;) {
        size_t length = piece_parse(template, scope, source, at, warnings, problem);
        if (length == 0)
            return false;
        at += length;
    }
    doubts_warn(template, source, warnings);
    return true;
}

void template_clear(struct template *template) {
    for (size_t i = 0; i < template->count; i++)
        free(template->pieces[i].text);
    free(template->pieces);
    *template = (struct template){0};
}

/* A line in the making. */
struct draft_line {
    cJSON *parts;
    struct buffer string; /* what has come since the last part */
};

static void string_flush(struct draft_line *line) {
    if (line->string.length > 0)
        cJSON_AddItemToArray(line->parts, must_have(cJSON_CreateString(line->string.data)));
    buffer_free(&line->string);
}

static void sample_add(struct draft_line *line, const struct sample *sample) {
    static const char *const keys[] = {
        [SAMPLE_BAR] = "bar", [SAMPLE_FILL] = "fill", [SAMPLE_CLOCK] = "clock"};
    if (sample->kind == SAMPLE_TEXT) {
        buffer_add_text(&line->string, sample->text);
        return;
    }
    if (cJSON_GetArraySize(line->parts) + (line->string.length > 0) + 1 >= MAX_PARTS)
        return;
    string_flush(line);
    cJSON *part = must_have(cJSON_CreateObject());
    must_have(cJSON_AddStringToObject(part, keys[sample->kind], sample->text));
    cJSON_AddItemToArray(line->parts, part);
}

/* A string, bar or clock on its own needs no list, and then also suits a line of LEDs. */
static cJSON *line_finish(struct draft_line *line) {
    string_flush(line);
    cJSON *first = line->parts->child;
    if (first && (first->next || cJSON_HasObjectItem(first, "fill")))
        return line->parts;
    AUTO_JSON *list = line->parts;
    return first ? cJSON_DetachItemViaPointer(list, first) : must_have(cJSON_CreateString(""));
}

static cJSON *pieces_fill(const struct template *template, size_t from, size_t to,
                          const struct finding *findings, const struct surroundings *surroundings) {
    struct draft_line line = {.parts = must_have(cJSON_CreateArray())};
    for (size_t i = from; i < to; i++) {
        const struct placeholder *placeholder = template->pieces[i].placeholder;
        if (!placeholder) {
            buffer_add_text(&line.string, template->pieces[i].text);
            continue;
        }
        struct sample sample =
            placeholder_fill(placeholder, findings[placeholder->index], surroundings);
        sample_add(&line, &sample);
        free(sample.text);
    }
    return line_finish(&line);
}

cJSON *template_fill_line(const struct template *template, const struct finding *findings,
                          const struct surroundings *surroundings) {
    return pieces_fill(template, 0, template->count, findings, surroundings);
}

cJSON *template_fill_text(const struct template *template, const struct finding *findings,
                          const struct surroundings *surroundings) {
    cJSON *whole = template_fill_line(template, findings, surroundings);
    if (cJSON_IsString(whole))
        return whole;
    cJSON_Delete(whole);
    cJSON *lines = must_have(cJSON_CreateArray());
    for (size_t from = 0, to; from <= template->count; from = to + 1) {
        for (to = from; to < template->count && !piece_is_newline(&template->pieces[to]);)
            to++;
        cJSON_AddItemToArray(lines, pieces_fill(template, from, to, findings, surroundings));
    }
    return lines;
}
