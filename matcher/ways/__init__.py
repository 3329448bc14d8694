"""Seating under a university's rules. A request is served by a *way*, which uses limited things.

A thing is the seats of some classes that are alike, a group's quota, or a course's unreserved seats. Parts, parents and
quotas all come down to which ways there are and what each uses, so the search knows none of them by name.
"""
