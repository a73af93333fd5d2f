"""What a browser holds of each widget, and sends again with every click.

It holds a choice by its label, and keeps it for as long as the widget's id is on the page, whatever
becomes of the options. Only the server's `set_value` overrules it.
"""

from streamlit.proto.WidgetStates_pb2 import WidgetState

_PLAIN_FIELDS = {
    "checkbox": "bool_value",
    "toggle": "bool_value",
    "text_input": "string_value",
    "text_area": "string_value",
    "number_input": "double_value",
}
_KINDS = {*_PLAIN_FIELDS, "selectbox", "radio", "multiselect", "dataframe"}


class HeldValues:
    def __init__(self):
        self._states = {}
        self._forms = {}

    def follow(self, nodes):
        """Take in a drawn page."""
        widgets = {node.proto.id: node for node in nodes if node.type in _KINDS and node.proto.id}
        self._forms = {number: node.proto.form_id for number, node in widgets.items()}
        self._states = {number: one for number, one in self._states.items() if number in widgets}
        for number, node in widgets.items():
            is_set = getattr(node.proto, "set_value", False)
            if node.type != "dataframe" and (is_set or number not in self._states):
                self._states[number] = WidgetState(id=number, **_value_of(node, is_set))

    def shown_in(self, number):
        """What the user sees in the widget with this id."""
        state = self._states[number]
        field = state.WhichOneof("value")
        return field and getattr(state, field)

    def with_changes(self, changed):
        """All that is sent when the user has `changed` these. A form waits for its button."""
        self._states |= {state.id: state for state in changed if state.id in self._forms}
        held = {number: one for number, one in self._states.items() if not self._forms[number]}
        return list((held | {state.id: state for state in changed}).values())


def _value_of(node, is_set):
    proto = node.proto
    if node.type == "multiselect":
        labels = proto.raw_values if is_set else [proto.options[at] for at in proto.default]
        return {"string_array_value": {"data": labels}}
    if node.type in _PLAIN_FIELDS:
        return {_PLAIN_FIELDS[node.type]: _given(proto, "value" if is_set else "default")}
    if is_set:
        return {"string_value": _given(proto, "raw_value")}
    index = _given(proto, "default")
    return {"string_value": None if index is None or not proto.options else proto.options[index]}


def _given(proto, field):
    is_optional = proto.DESCRIPTOR.fields_by_name[field].has_presence
    return None if is_optional and not proto.HasField(field) else getattr(proto, field)
