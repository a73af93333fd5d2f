"""Sentences without a language, and the catalogues that give them one."""

from core.text.message import Message, joined, msg, plural_msg

__all__ = ["Message", "joined", "msg", "plural_msg"]
