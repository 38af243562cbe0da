"""Elimination orders, and what comes of them: triangulations, trees and bags."""
