- id: unrecurse
  name: no new recursion
  description: Reports recursion that the commit touches or creates. Needs unrecurse on PATH.
  entry: unrecurse --changed-since=HEAD
  language: system
  types_or: [c, c++]
  # One run settles the headers that the files share, and uses all cores itself.
  require_serial: true
