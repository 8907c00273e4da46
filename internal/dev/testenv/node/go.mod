// This file keeps Go's tools out of node_modules, where some packages ship Go code.
module node

go 1.26.0
