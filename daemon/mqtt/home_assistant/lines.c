#include "daemon/mqtt/home_assistant/lines.h"

#include <stdio.h>

#include "daemon/content/layout/layout.h"
#include "daemon/content/text/typesetter.h"

/*
 * Sets `item` to what the main screen has for a line: its `lineN`, or else one line of its text.
 * `parts` is the same as a list. Takes the line's number, and the bounds of a slice of the text's
 * lines.
 */
#define FIND_ITEM                                                                                  \
    "{%% set main = value_json.get('screens', []) | selectattr('name', 'eq', 'main') "             \
    "| first | default({}) %%}"                                                                    \
    "{%% set text = main.get('text', '') %%}"                                                      \
    "{%% set item = main.get('line%s', "                                                           \
    "(text.split('\\n') if text is string else text)[%u:%u] | join) %%}"                           \
    "{%% set item = item.get('text', item) if item is mapping else item %%}"                       \
    "{%% set parts = [item] if item is string or item is mapping else item %%}"

/*
 * A scene sends the state back as text. So a line with a clock or a countdown has none, which would
 * freeze it. The factor rounds halves away from zero, as on the glass.
 */
#define TEXT_OF_ITEM                                                                               \
    "{%% set line %%}{%% for part in parts %%}{%% if part is string %%}{{ part }}"                 \
    "{%% elif part.get('value') is number %%}{{ part.get('prefix', '') }}"                         \
    "{{ '%%.*f' | format(part.decimals, part.value * (1 + 1e-15)) if 'decimals' in part "          \
    "else part.value }}{{ part.get('suffix', '') }}"                                               \
    "{%% elif ('fill' in part or 'bar' in part) and not (loop.first or loop.last) %%} "            \
    "{%% endif %%}{%% endfor %%}{%% endset %%}"                                                    \
    "{%% set keys = parts | select('mapping') | map('list') | sum(start=[]) %%}"                   \
    "{{ '' if 'clock' in keys or 'countdown' in keys else line[:%d] }}"

/* Raw segments are no percentage, and `None` makes the state unknown. */
#define PERCENT_OF_ITEM                                                                            \
    "{%% set item = (parts | selectattr('bar', 'defined') | list + parts + [''])[0] %%}"           \
    "{%% set percent = item.get('bar', item.get('value')) if item is mapping "                     \
    "else item | replace('%%', '') | float(0) %%}"                                                 \
    "{{ ([0, percent, 100] | sort)[1] if percent is number else none }}"

static void text_describe(struct entity_draft *draft, const char *number, unsigned line_of_text) {
    draft_begin(draft, "text", "line", number);
    draft_put_topic(draft, "command_topic", "set/line%s", number);
    draft_put_topic(draft, "state_topic", "state");
    draft_put_template(draft, "value_template", FIND_ITEM TEXT_OF_ITEM, number, line_of_text,
                       line_of_text + 1, MAX_TEXT_STATE);
    json_put_integer(&draft->json, "max", MAX_TEXT_STATE);
    draft_end(draft);
}

static void bar_describe(struct entity_draft *draft, const char *number, bool shows_text) {
    draft_begin(draft, "number", "line", number);
    draft_put_topic(draft, "command_topic", "set");
    draft_put(draft, "command_template", "{\"line%s\": {\"bar\": {{ value }} } }", number);
    draft_put_topic(draft, "state_topic", "state");
    draft_put_template(draft, "value_template", FIND_ITEM PERCENT_OF_ITEM, number, 0U,
                       (unsigned)shows_text);
    draft_put_percent_range(draft);
    draft_end(draft);
}

void lines_describe(struct entity_draft *draft) {
    unsigned lines_of_text = 0;
    for (unsigned i = 0; i < draft->capabilities->line_count; i++) {
        char number[MAX_LABEL];
        snprintf(number, sizeof number, "%u", i + 1);
        if (line_takes_text(&draft->capabilities->lines[i]))
            text_describe(draft, number, lines_of_text++);
        else
            bar_describe(draft, number, (int)i == capabilities_bar_for_text(draft->capabilities));
    }
}
