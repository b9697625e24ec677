"""Queues, dynamic trees and Monge heaps."""
