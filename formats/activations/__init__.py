"""The files of the programmes for summits and parks."""
